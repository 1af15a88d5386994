"""`jmabus receiver`."""

import click

from jma_cli.serving import serve
from jma_cli.settings import Listen, bus_options, http_options, log_options
from jma_cli.sources import BuildReceiver, source_options
from jma_runtime.bus import BusSettings


@click.command()
@bus_options
@http_options(8081)
@source_options
@log_options("info")
def receiver(settings: BusSettings, listen: Listen, build_receiver: BuildReceiver) -> None:
    """Take telegrams from the sources, and publish them on jma.raw."""
    serve("receiver", settings, listen, lambda bus: [build_receiver(bus)])
