"""The services that consume a stream: `jmabus archiver`, `decoder`, `projector` and `lanes`."""

from collections.abc import Callable, Sequence
from pathlib import Path

import click

from jma_archiver.archive import Keeping
from jma_archiver.service import Archiver
from jma_cli.options import FOLDER, group, listed, setting
from jma_cli.serving import serve
from jma_cli.settings import Listen, bus_options, http_options, log_options
from jma_decoder.service import Decoder
from jma_projector.service import Projector
from jma_runtime.bus import Bus, BusSettings
from jma_runtime.serving.service import Service
from jmacore.catalog import DOMAINS

Domains = tuple[str, ...]


def _keeping(compress: bool, keep_days: int | None) -> Keeping:
    return Keeping(compress=compress, keep_days=keep_days)


archive_options = group(
    "keeping",
    _keeping,
    setting("--compress", is_flag=True, help="Archive new telegrams as `.xml.gz`."),
    setting(
        "--keep-days",
        type=click.IntRange(min=1),
        help="Remove the archive's days that are older than this. Unset, all are kept.",
    ),
)


@click.command()
@setting("--archive", type=FOLDER, default="jmabus-data/archive", help="The archive's folder.")
@archive_options
@bus_options
@http_options(0)
@log_options("info")
def archiver(archive: Path, keeping: Keeping, settings: BusSettings, listen: Listen) -> None:
    """Keep every raw telegram as a file."""
    serve("archiver", settings, listen, lambda bus: [Archiver(bus, archive, keeping)])


def _lane_command(
    name: str, summary: str, stages: Sequence[Callable[[Bus, Domains], Service]]
) -> click.Command:
    @click.command(name, help=summary)
    @listed("--domain", "domains", DOMAINS, help=f"Of {', '.join(DOMAINS)}. All if none is given.")
    @click.argument("more", nargs=-1, type=click.Choice(DOMAINS), metavar="[DOMAIN]...")
    @bus_options
    @http_options(0)
    @log_options("info")
    def command(domains: Domains, more: Domains, settings: BusSettings, listen: Listen) -> None:
        chosen = tuple(dict.fromkeys((*domains, *more))) or DOMAINS
        serve(name, settings, listen, lambda bus: [stage(bus, chosen) for stage in stages])

    return command


decoder = _lane_command("decoder", "Turn jma.raw into typed events on jma.event.", [Decoder])
projector = _lane_command("projector", "Fold events into views, and publish changes.", [Projector])
lanes = _lane_command(
    "lanes", "Run a decoder and a projector in one process.", [Decoder, Projector]
)
