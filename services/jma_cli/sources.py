"""The settings that choose the receiver's sources. None is on unless it is asked for."""

import os
import re
import socket
from collections.abc import Callable
from pathlib import Path

import click

from jma_cli.options import POSITIVE, Decorator, group, listed, setting
from jma_receiver.fetching import check_base_url
from jma_receiver.passive import QUIET_SECONDS, Deliveries
from jma_receiver.service import Receiver
from jma_receiver.source import HEARTBEAT_SECONDS, Source
from jma_receiver.sources.dmdata.api import NAMED_REGIONS
from jma_receiver.sources.dmdata.classifications import CLASSIFICATIONS
from jma_receiver.sources.dmdata.settings import (
    DEFAULT_CLASSIFICATIONS,
    DMDATA_URL,
    DmdataSettings,
)
from jma_receiver.sources.dmdata.source import DmdataSource
from jma_receiver.sources.feeds.settings import JMA_FEED_URL, FeedSettings
from jma_receiver.sources.feeds.source import FeedSource
from jma_receiver.sources.folder.settings import FolderSettings
from jma_receiver.sources.folder.source import FolderSource
from jma_receiver.sources.push import DEFAULT_RATE, PushSource
from jma_runtime.bus import Bus
from jmacore.catalog import DOMAINS

BuildReceiver = Callable[[Bus], Receiver]

_JMA_REBUILD_SECONDS = 60
_HOST = re.compile(r"[a-z0-9-]+(\.[a-z0-9-]+)+(:\d{1,5})?")


def _checked_url(url: str, flag: str) -> str:
    try:
        check_base_url(url)
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint=flag) from None
    return url


def _feed_settings(
    live: bool,
    feed_url: str | None,
    feed_interval: float,
    feed_rate: float,
    feed_daily_gb: float,
    feed_quiet_after: float | None,
    feed_give_up_after: float,
    feed_timeout: float,
) -> FeedSettings | None:
    if not (live or feed_url):
        return None
    url = _checked_url(feed_url or JMA_FEED_URL, "--feed-url")
    if url.rstrip("/") == JMA_FEED_URL.rstrip("/") and feed_interval < _JMA_REBUILD_SECONDS:
        raise click.BadParameter(
            "JMA rebuilds its feeds once a minute: use 60 or more", param_hint="--feed-interval"
        )
    return FeedSettings(
        url=url,
        interval=feed_interval,
        rate=feed_rate,
        daily_gb=feed_daily_gb,
        quiet_seconds=feed_quiet_after,
        give_up_seconds=feed_give_up_after,
        timeout=feed_timeout,
    )


def _dmdata_settings(
    dmdata_key_file: Path | None,
    dmdata_url: str,
    classifications: tuple[str, ...],
    regions: tuple[str, ...],
    dmdata_name: str | None,
    dmdata_tests: bool,
    dmdata_backfill_hours: float,
) -> DmdataSettings | None:
    # No flag, since any user of the machine can read a command line.
    key = os.environ.get("JMABUS_DMDATA_KEY", "").strip()
    if dmdata_key_file:
        key = dmdata_key_file.read_text("utf-8-sig", "replace").strip()
    elif not key:
        return None
    if not re.fullmatch(r"[!-~]+", key):
        raise click.UsageError("the dmdata key must be one word of printable ASCII")
    for region in regions:
        if region not in NAMED_REGIONS and not _HOST.fullmatch(region):
            raise click.BadParameter(
                f"{region!r} is not tokyo, osaka or a host", param_hint="--dmdata-region"
            )
    return DmdataSettings(
        key=key,
        url=_checked_url(dmdata_url, "--dmdata-url"),
        classifications=classifications or DEFAULT_CLASSIFICATIONS,
        regions=regions,
        name=dmdata_name or socket.gethostname(),
        tests=dmdata_tests,
        backfill_hours=dmdata_backfill_hours,
    )


def _folder_settings(
    watch: Path | None, watch_keep: bool, watch_interval: float, watch_settle: float
) -> FolderSettings | None:
    if watch is None:
        return None
    return FolderSettings(
        path=watch, keep=watch_keep, interval=watch_interval, settle_seconds=watch_settle
    )


def _prepare(
    feeds: FeedSettings | None,
    dmdata: DmdataSettings | None,
    folder: FolderSettings | None,
    push_rate: int,
    push_is_live: bool,
    carries: tuple[str, ...],
    quiet_after: float,
    heartbeat_interval: float,
) -> BuildReceiver:
    def build(bus: Bus) -> Receiver:
        sources: list[Source] = []
        if feeds:
            sources.append(FeedSource(bus, feeds))
        if dmdata:
            sources.append(DmdataSource(bus, dmdata))
        if folder:
            sources.append(FolderSource(bus, folder, Deliveries(carries, quiet_after)))
        if token := os.environ.get("JMABUS_PUSH_TOKEN"):
            deliveries = Deliveries(carries, quiet_after)
            sources.append(PushSource(bus, token, deliveries, push_rate, live=push_is_live))
        return Receiver(bus, sources, heartbeat_interval)

    return build


def _positive(flag: str, default: float, meaning: str) -> Decorator:
    return setting(flag, type=POSITIVE, default=default, help=meaning)


_feed_options = group(
    "feeds",
    _feed_settings,
    setting("--live", is_flag=True, help="Follow JMA's public feeds."),
    setting("--feed-url", help="Follow the feeds in this folder URL, which holds regular.xml."),
    _positive("--feed-interval", FeedSettings.interval, "Seconds between polls of each feed."),
    _positive("--feed-rate", FeedSettings.rate, "Downloads a second: for eqvol, and for the rest."),
    _positive("--feed-daily-gb", FeedSettings.daily_gb, "The day's budget, for all replicas."),
    setting(
        "--feed-quiet-after",
        type=POSITIVE,
        help="Seconds with a feed unchanged before its domains are stale; "
        "unless set, 12 or 24 hours, by the feed.",
    ),
    _positive(
        "--feed-give-up-after",
        FeedSettings.give_up_seconds,
        "Seconds before an entry that is gone or unreadable becomes a dead letter.",
    ),
    _positive("--feed-timeout", FeedSettings.timeout, "Seconds of silence that fail a request."),
)
_dmdata_options = group(
    "dmdata",
    _dmdata_settings,
    setting(
        "--dmdata-key-file",
        type=click.Path(exists=True, dir_okay=False, path_type=Path),
        help="Holds a dmdata.jp API key. This, or JMABUS_DMDATA_KEY, turns dmdata on.",
    ),
    setting("--dmdata-url", default=DMDATA_URL, help="The base of dmdata's API."),
    listed(
        "--dmdata-classification",
        "classifications",
        CLASSIFICATIONS,
        help=f"Those of the contract; unless set, {', '.join(DEFAULT_CLASSIFICATIONS)}.",
    ),
    listed("--dmdata-region", "regions", help="A socket for each: tokyo, osaka, or a host."),
    setting("--dmdata-name", help="Unique to this replica's machine; unless set, the host name."),
    setting("--dmdata-tests", is_flag=True, help="Also take drills and tests, as drills."),
    _positive(
        "--dmdata-backfill-hours",
        DmdataSettings.backfill_hours,
        "How far a store's first start looks back.",
    ),
)
_folder_options = group(
    "folder",
    _folder_settings,
    setting(
        "--watch",
        type=click.Path(exists=True, file_okay=False, path_type=Path),
        help="Take the files that are put in this folder, and move them to its processed/.",
    ),
    setting("--watch-keep", is_flag=True, help="Leave the files where they are."),
    _positive("--watch-interval", FolderSettings.interval, "Seconds between looks at the folder."),
    _positive(
        "--watch-settle",
        FolderSettings.settle_seconds,
        "Seconds that an unreadable file must stay unchanged before it is set aside.",
    ),
)
_receiver_options = group(
    "build_receiver",
    _prepare,
    setting(
        "--push-rate",
        type=click.IntRange(min=100),
        default=DEFAULT_RATE,
        help="Telegrams a second that POST /v1/ingest takes. JMABUS_PUSH_TOKEN turns it on.",
    ),
    setting(
        "--push-is-live",
        is_flag=True,
        help="Count push as a live source, so that the store refuses a replay.",
    ),
    listed(
        "--carries",
        "carries",
        DOMAINS,
        help="The domains that pushed or dropped files cover, besides those that have arrived.",
    ),
    _positive(
        "--quiet-after",
        QUIET_SECONDS,
        "Seconds with no pushed or dropped file before those domains are stale.",
    ),
    _positive("--heartbeat-interval", HEARTBEAT_SECONDS, "In seconds."),
)


def source_options(command: Callable[..., object]) -> Callable[..., object]:
    """Gives the command `build_receiver`."""
    return _feed_options(_dmdata_options(_folder_options(_receiver_options(command))))
