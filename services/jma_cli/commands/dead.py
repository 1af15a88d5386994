"""`jmabus dead`."""

import sys
from dataclasses import replace
from pathlib import Path

import click
import msgspec
from opentelemetry.trace import use_span
from rich.console import Console
from rich.table import Table
from rich.text import Text

from jma_archiver.service import Archiver
from jma_cli.options import FOLDER, setting
from jma_cli.running import run
from jma_cli.settings import bus_options, connection_options, log_options
from jma_decoder.service import decode_and_publish
from jma_projector.projecting import Projection
from jma_receiver.intake import Arrival, Intake
from jma_render.terminal import one_line
from jma_runtime.bus import Bus, BusSettings
from jma_runtime.pipeline.dead_letters import DeadLetter, list_dead_letters
from jma_runtime.telemetry import tracing
from jmacore import subjects
from jmacore.bus import spans
from jmacore.bus.stored import Stored, get_stored
from jmacore.catalog import DOMAINS
from jmacore.errors import JmaError

_which = click.argument("which", nargs=-1)
_everything = click.option("--all", "everything", is_flag=True, help="Every dead letter.")


@click.group(invoke_without_command=True)
@click.pass_context
def dead(context: click.Context) -> None:
    """List, show, retry or drop dead letters.

    WHICH is a letter's sequence, or its telegram's id or a prefix of it.
    """
    if context.invoked_subcommand is None:
        with list_.make_context("list", [], context) as listing:
            list_.invoke(listing)


@dead.command("list")
@connection_options
@log_options("warning")
def list_(settings: BusSettings) -> None:
    """List the dead letters. In a pipe, each is one line of JSON."""

    async def read() -> list[DeadLetter]:
        async with Bus(settings, "jmabus-dead") as bus:
            return await list_dead_letters(bus)

    letters = run(read())
    if not letters:
        click.echo("No dead letters.", err=True)
    elif sys.stdout.isatty():
        table = Table("seq", "time", "stage", "code", "telegram", "cause", box=None)
        for each in letters:
            time = each.at and each.at.isoformat(timespec="seconds")
            cells = (
                each.sequence,
                time,
                each.stage,
                each.code,
                each.telegram_id or each.name,
                each.cause,
            )
            table.add_row(*(Text(one_line(str(cell or ""))) for cell in cells))
        Console().print(table)
    else:
        for each in letters:
            click.echo(msgspec.json.encode(each))


@dead.command()
@click.argument("which")
@connection_options
@log_options("warning")
def show(which: str, settings: BusSettings) -> None:
    """Print a letter's original bytes, and its cause on standard error."""

    async def read() -> Stored:
        async with Bus(settings, "jmabus-dead") as bus:
            return await _fetch(bus, (await _choose(bus, (which,), False))[-1])

    stored = run(read())
    click.echo(msgspec.json.format(msgspec.json.encode(DeadLetter.of(stored))), err=True)
    try:
        click.echo(stored.body, nl=False)
    except JmaError:
        click.echo(stored.data, nl=False)


@dead.command()
@_which
@_everything
@setting("--archive", type=FOLDER, help="The archive's folder, for the archiver's letters.")
@bus_options
@log_options("warning")
def retry(
    which: tuple[str, ...], everything: bool, archive: Path | None, settings: BusSettings
) -> None:
    """Run letters through their stage again, with this release's code.

    A letter that gets through is removed. Nothing is published twice.
    """

    async def main() -> bool:
        async with Bus(settings, "jmabus-dead") as bus:
            bus.meta.adopt_stored_clock()
            letters = await _choose(bus, which, everything)
            return all([await _retry(bus, letter, archive) for letter in letters])

    if not run(main()):
        raise click.exceptions.Exit(1)


@dead.command()
@_which
@_everything
@connection_options
@log_options("warning")
def drop(which: tuple[str, ...], everything: bool, settings: BusSettings) -> None:
    """Remove letters for good."""

    async def main() -> None:
        async with Bus(settings, "jmabus-dead") as bus:
            for letter in await _choose(bus, which, everything):
                await bus.js.delete_msg(subjects.DEAD_STREAM, letter.sequence)
                click.echo(f"{letter.sequence}: dropped")

    run(main())


async def _choose(bus: Bus, which: tuple[str, ...], everything: bool) -> list[DeadLetter]:
    if bool(which) == everything:
        raise click.UsageError("Name some letters, or give --all.")
    letters = await list_dead_letters(bus)
    chosen = {letter.sequence for letter in letters if everything}
    for name in which:
        by_sequence = {each.sequence for each in letters if str(each.sequence) == name}
        by_id = {each.sequence for each in letters if (each.telegram_id or "").startswith(name)}
        if not (found := by_sequence or (by_id if len(name) >= 6 else set())):
            raise JmaError(f"no dead letter is {name}: see `jmabus dead list`")
        chosen |= found
    return [letter for letter in letters if letter.sequence in chosen]


async def _fetch(bus: Bus, letter: DeadLetter) -> Stored:
    if stored := await get_stored(bus.js, subjects.DEAD_STREAM, letter.sequence):
        return stored
    raise JmaError(f"dead letter {letter.sequence} has just been removed")


async def _retry(bus: Bus, letter: DeadLetter, archive: Path | None) -> bool:
    stored = replace(await _fetch(bus, letter), subject=letter.subject or "")
    span = spans.start_processing(tracing.tracer(letter.stage), stored.subject, stored.headers)
    try:
        with use_span(span, end_on_exit=True):
            await _run_stage(bus, letter, stored, archive)
    except Exception as error:
        click.echo(f"{letter.sequence}: failed again: {error}", err=True)
        return False
    await bus.js.delete_msg(subjects.DEAD_STREAM, letter.sequence)
    click.echo(f"{letter.sequence}: handled by the {letter.stage}")
    return True


async def _run_stage(bus: Bus, letter: DeadLetter, stored: Stored, archive: Path | None) -> None:
    match letter.stage:
        case "decoder":
            await decode_and_publish(bus, stored)
        case "projector":
            await Projection(bus, DOMAINS).take(stored)
        case "archiver" if archive:
            await Archiver(bus, archive).take(stored)
        case "archiver":
            raise JmaError("the archiver's letters need --archive")
        case _:
            as_drill = subjects.is_drill(stored.subject)
            source = letter.source or "retry"
            arrival = Arrival(
                stored.body, source, letter.name, letter.code, as_drill, backfill=True
            )
            await Intake(bus).accept(arrival)
