"""`jmabus rebuild`."""

import asyncio
from pathlib import Path

import click
import msgspec

import jmacore
from jma_archiver.archive import find_archive, is_pruned
from jma_cli.inputs import Failures
from jma_cli.options import listed
from jma_cli.progress import progress_over
from jma_cli.running import run
from jma_cli.settings import bus_options, log_options
from jma_projector.rebuild import Rebuild
from jma_runtime.bus import Bus, BusSettings
from jma_runtime.pipeline import control
from jmacore.bus.answers import current_info
from jmacore.bus.reader import Reader
from jmacore.errors import JmaError
from jmacore.subjects import RAW_STREAM
from jmacore.views import VIEW_NAMES


@click.command()
@click.option(
    "--archive",
    "--from",
    "archives",
    multiple=True,
    type=click.Path(exists=True, path_type=Path),
    help="An archive, or any folder or zip of telegrams, to read as well as the stream.",
)
@listed("--view", "views", VIEW_NAMES, envvar=None, help="Only these views.")
@click.option(
    "--replace",
    is_flag=True,
    help="Forget what these telegrams do not say. Only with an archive that is whole: "
    "a warning older than it would be lifted.",
)
@click.option(
    "--into-live", is_flag=True, help="Take files that are no archive as real, on a live bus."
)
@bus_options
@log_options("warning")
def rebuild(
    archives: tuple[Path, ...],
    views: tuple[str, ...],
    replace: bool,
    into_live: bool,
    settings: BusSettings,
) -> None:
    """Decode the stored telegrams again, and rebuild the views from them.

    The API keeps answering. No event is published, and only net differences are announced.
    """
    if replace and not archives:
        raise click.UsageError("--replace needs --archive: the stream holds only recent telegrams.")
    roots = {path.resolve(): find_archive(path) for path in archives}
    if replace and any(root and is_pruned(root) for root in roots.values()):
        raise JmaError(
            "--keep-days has removed days from this archive, and --replace would forget what "
            "they said: leave out --replace, or put the days back and delete its PRUNED file"
        )
    failures = Failures()

    async def main() -> dict[str, object]:
        async with Bus(settings, "jmabus-rebuild") as bus:
            await bus.meta.claim_clock()
            is_replay = None in roots.values() and not into_live
            if is_replay and await bus.meta.claim_mode("replay") == "live":
                raise JmaError(
                    "this bus has a live source, and its views would take these files for real: "
                    "give its own archive, or add --into-live if that is what you mean"
                )
            bus.meta.adopt_stored_clock()
            rebuilding = Rebuild(bus, views, replace=replace)
            await rebuilding.begin()
            for found in progress_over(archives, "Reading the archive") if archives else ():
                with failures.reporting(found.name):
                    rebuilding.add(jmacore.decode(found.read(), name=found.name))
                # Lets the connection answer the server's pings.
                await asyncio.sleep(0)
            async with Reader(bus.nats, RAW_STREAM, ["jma.raw.*"]) as reader:
                async for raw in reader.backlog():
                    with failures.reporting(f"{raw.subject} at {raw.sequence}"):
                        rebuilding.add(
                            jmacore.decode(raw.body, code=raw.subject.rpartition(".")[2])
                        )
            if replace and (failures.count or rebuilding.faults):
                raise JmaError("--replace would forget what could not be read: nothing was changed")
            whole = replace or any(
                path == root and not is_pruned(path) for path, root in roots.items()
            )
            whole = whole or await _stream_is_whole(bus)
            if archives:
                await bus.meta.mark_restored()
            changed = await rebuilding.finish(whole=whole)
            for fault in rebuilding.faults:
                failures.add(fault)
            await control.ask_to_catch_up(bus, "api")
            return {"telegrams": rebuilding.count, "changes": changed}

    click.echo(msgspec.json.encode(run(main())))
    failures.exit()


async def _stream_is_whole(bus: Bus) -> bool:
    state = (await current_info(bus.js, RAW_STREAM)).state
    return state.messages == state.last_seq and not bus.meta.is_restored
