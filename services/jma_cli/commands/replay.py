"""`jmabus replay`."""

import sys
from collections import Counter
from pathlib import Path

import click
import msgspec

from jma_archiver.archive import find_archive
from jma_cli.inputs import Failures
from jma_cli.options import INPUT, POSITIVE
from jma_cli.progress import progress_over
from jma_cli.running import run
from jma_cli.settings import bus_options, log_options
from jma_receiver.intake import RefusedError
from jma_receiver.sources.replay import PATIENCE_SECONDS, Replay
from jma_runtime.bus import Bus, BusSettings
from jma_runtime.files import Found
from jmacore.errors import BusError, NotATelegramError


@click.command()
@click.argument("paths", nargs=-1, required=True, type=INPUT)
@click.option("--wait", is_flag=True, help="Return only once the views have taken the telegrams.")
@click.option("--speed", type=POSITIVE, help="Keep the telegrams' pace, this many times faster.")
@click.option("--as-drill", is_flag=True, help="Mark them 訓練, so that they reach no view.")
@click.option("--into-live", is_flag=True, help="Publish them as real on a bus that is live.")
@click.option(
    "--patience",
    type=POSITIVE,
    default=PATIENCE_SECONDS,
    show_default=True,
    help="Seconds with no headway before giving up.",
)
@bus_options
@log_options("warning")
def replay(
    paths: tuple[Path, ...],
    wait: bool,
    speed: float | None,
    as_drill: bool,
    into_live: bool,
    patience: float,
    settings: BusSettings,
) -> None:
    """Publish telegrams from files.

    Files go in the order given, and the XML in folders and zips by name. In a pipe, each telegram
    gives one line of JSON.
    """
    for path in paths:
        find_archive(path)
    failures, counts = Failures(), Counter[str]()

    async def main() -> None:
        async with Bus(settings, "jmabus-replay") as bus:
            source = Replay(
                bus, as_drill=as_drill, into_live=into_live, speed=speed, patience=patience
            )
            async with source.playing():
                for found in progress_over(paths, "Replaying"):
                    with failures.reporting(found.name):
                        counts[await _send(source, found)] += 1
                if wait:
                    await source.wait()

    run(main())
    tally = (
        f"{counts['stored']} stored, {counts['duplicate']} already there, {failures.count} failed"
    )
    click.echo(f"Replay: {tally}.", err=True)
    failures.exit()


async def _read(source: Replay, found: Found) -> bytes:
    try:
        return found.read()
    except NotATelegramError as error:
        await source.give_up(found.name, str(error))
        raise


async def _send(source: Replay, found: Found) -> str:
    name = found.name
    try:
        receipt = await source.send(await _read(source, found), name)
    except RefusedError as error:
        raise BusError(f"{name}: {error}. It and the files after it were not sent") from error
    if not sys.stdout.isatty():
        telegram = receipt.telegram
        line = {
            "id": telegram.id,
            "code": telegram.code,
            "name": name,
            "drill": not telegram.is_real,
            "duplicate": receipt.duplicate,
        }
        click.echo(msgspec.json.encode(line))
    return "duplicate" if receipt.duplicate else "stored"
