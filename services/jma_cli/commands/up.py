"""`jmabus up`."""

from pathlib import Path

import click

from jma_api.service import ApiSettings
from jma_archiver.archive import Keeping
from jma_cli.commands.api import api_options
from jma_cli.commands.notifier import BuildNotifier, webhook_options
from jma_cli.commands.stages import archive_options
from jma_cli.options import FOLDER, PORT, setting
from jma_cli.running import run
from jma_cli.settings import Listen, http_options, log_options, store_options
from jma_cli.sources import BuildReceiver, source_options
from jma_cli.suite import Suite
from jma_runtime.bus import Bus, BusSettings


@click.command()
@setting("--data", type=FOLDER, default="jmabus-data", help="Holds the store and the archive.")
@http_options(8080)
@setting("--nats-port", type=PORT, default=4222, help="0 takes any free port.")
@store_options
@archive_options
@source_options
@api_options
@webhook_options
@log_options("info")
def up(
    data: Path,
    nats_port: int,
    listen: Listen,
    settings: BusSettings,
    keeping: Keeping,
    build_receiver: BuildReceiver,
    api_settings: ApiSettings,
    build_notifier: BuildNotifier | None,
) -> None:
    """Run the whole suite on an embedded NATS, behind one HTTP port."""
    given = click.get_current_context().params
    suite = Suite(
        data=data,
        nats_port=nats_port,
        listen=listen,
        settings=settings,
        api=api_settings,
        build_receiver=build_receiver,
        when_ready=_tell_addresses,
        build_notifier=build_notifier,
        keeping=keeping,
        is_live=any(given.get(source) for source in ("live", "feed_url", "dmdata_key_file")),
    )
    run(suite.run())


async def _tell_addresses(bus: Bus, url: str) -> None:
    click.echo(f"jmabus is up: {url} and {bus.settings.address}. Ctrl-C stops it.")
