"""`jmabus notifier`."""

import asyncio
import os
from collections.abc import Sequence
from pathlib import Path

import click

from jma_cli.options import POSITIVE, group, setting
from jma_cli.running import run
from jma_cli.serving import serve
from jma_cli.settings import Listen, bus_options, http_options, log_options
from jma_notifier import tending
from jma_notifier.config.file import read_webhooks
from jma_notifier.service import Notifier
from jma_notifier.timing import Timing
from jma_notifier.webhook import Webhook
from jma_runtime.bus import Bus, BusSettings
from jmacore.geography import PREFECTURES
from jmacore.places import PLACES


class BuildNotifier:
    def __init__(self, webhooks: Sequence[Webhook], timing: Timing) -> None:
        self.webhooks = webhooks
        self.timing = timing

    def __call__(self, bus: Bus) -> Notifier:
        return Notifier(bus, self.webhooks, self.timing)

    def named(self, names: Sequence[str]) -> list[Webhook]:
        known = {webhook.name: webhook for webhook in self.webhooks}
        if unknown := [name for name in names if name not in known]:
            raise click.UsageError(f"The file has no webhook named {unknown[0]!r}.")
        return [known[name] for name in names or known]


def _build_notifier(
    webhooks: Path | None, webhook_timeout: float, webhook_doubt_after: float
) -> BuildNotifier | None:
    timing = Timing(timeout=webhook_timeout, doubt_after=webhook_doubt_after)
    return BuildNotifier(read_webhooks(webhooks, os.environ), timing) if webhooks else None


webhook_options = group(
    "build_notifier",
    _build_notifier,
    setting(
        "--webhooks",
        type=click.Path(readable=False, path_type=Path),
        help="A TOML file of webhooks to tell of alerts.",
    ),
    setting(
        "--webhook-timeout",
        type=POSITIVE,
        default=Timing.timeout,
        help="Seconds that an endpoint has to answer.",
    ),
    setting(
        "--webhook-doubt-after",
        type=POSITIVE,
        default=Timing.doubt_after,
        help="Seconds that a doubt, or its end, must last before webhooks are told.",
    ),
)


@click.command()
@webhook_options
@click.option("--check", is_flag=True, help="Read the file, say what it asks for, and stop.")
@click.option("--send-test", is_flag=True, help="Check, and send each a message marked as a test.")
@click.option("--only", multiple=True, metavar="NAME", help="Check or test just this webhook.")
@click.option("--enable", multiple=True, metavar="NAME", help="Undo a 410's disabling, and stop.")
@bus_options
@http_options(0)
@log_options("info")
def notifier(
    build_notifier: BuildNotifier | None,
    check: bool,
    send_test: bool,
    only: tuple[str, ...],
    enable: tuple[str, ...],
    settings: BusSettings,
    listen: Listen,
) -> None:
    """Tell webhooks of the alerts for their places."""
    if build_notifier is None:
        raise click.UsageError("Give the file of webhooks: --webhooks FILE.")
    if only and not (check or send_test):
        raise click.UsageError("--only goes with --check or --send-test.")
    if enable and (check or send_test):
        raise click.UsageError("--enable goes with neither --check nor --send-test.")
    if enable:
        run(_enable(build_notifier.named(enable), settings))
    elif check or send_test:
        chosen = build_notifier.named(only)
        for webhook in chosen:
            click.echo(_summary(webhook))
        if send_test and not run(_test(chosen, build_notifier.timing)):
            raise SystemExit(1)
    else:
        serve("notifier", settings, listen, lambda bus: [build_notifier(bus)])


def _summary(webhook: Webhook) -> str:
    """With each place as it was understood, since a point or a name can be another's."""
    selection = webhook.selection
    places = (PLACES[code] for code in sorted(selection.places))
    ground = [PREFECTURES[code].name for code in sorted(selection.prefectures)]
    ground += [f"{PREFECTURES[p.prefecture].name}{p.name.ja} {p.code}" for p in places]
    signed = ("unsigned", "signed", "signed with two secrets")[len(webhook.secrets)]
    hazards = ", ".join(sorted(selection.hazards)) or "every hazard"
    reach = ", where JMA names the place" if selection.named_only else ""
    return (
        f"{webhook.name}: {webhook.format} to {webhook.origin}, {signed}\n"
        f"  {hazards}, from {selection.min_severity} up{reach}\n"
        f"  {', '.join(ground) or 'all of Japan and its seas'}"
    )


async def _test(webhooks: Sequence[Webhook], timing: Timing) -> bool:
    replies = await asyncio.gather(*(tending.send_test(each, timing) for each in webhooks))
    for webhook, reply in zip(webhooks, replies, strict=True):
        verdict = "was delivered" if reply.is_success else "FAILED"
        click.echo(f"{webhook.name}: the test {verdict}: {reply.detail}")
    return all(reply.is_success for reply in replies)


async def _enable(webhooks: Sequence[Webhook], settings: BusSettings) -> None:
    async with Bus(settings, "jmabus-notifier") as bus:
        for webhook in webhooks:
            was_disabled = await tending.enable(bus, webhook)
            click.echo(f"{webhook.name} {'is enabled' if was_disabled else 'was not disabled'}.")
