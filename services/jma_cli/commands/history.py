"""`jmabus history`."""

import sqlite3
import sys
from collections.abc import Iterable
from contextlib import closing
from datetime import datetime
from pathlib import Path

import click

from jma_cli.history import drawing, forms
from jma_cli.history.period import Period
from jma_cli.history.reading import read_history
from jma_cli.history.scratch import Scratch
from jma_cli.history.wording import Language, describe
from jma_cli.options import INPUT
from jma_cli.terminal import forget_stdout, wants_color
from jma_cli.times import END_TIME, TIME
from jmacore.alerts import AlertSelection


@click.command()
@click.argument("paths", nargs=-1, required=True, type=INPUT)
@click.option("--place", "places", multiple=True, help="A name, code or point. May be repeated.")
@click.option("--prefecture", "prefectures", multiple=True, help="May be repeated.")
@click.option(
    "--hazard", "hazards", multiple=True, help="Such as rain or tsunami. May be repeated."
)
@click.option("--min-severity", help="information, advisory, warning, danger or emergency.")
@click.option("--reach", help="`named` leaves out what only may concern the place.")
@click.option("--at", type=TIME, help="Only what was in force then.")
@click.option("--since", type=TIME, help="Only spans that last beyond this time.")
@click.option("--until", type=END_TIME, help="Only spans begun by then. A date means its end.")
@click.option(
    "--format",
    "form",
    type=click.Choice(["table", "json", "csv", "svg"]),
    help="A table on a terminal, and JSON lines in a pipe, unless given.",
)
@click.option("--lang", type=click.Choice(["ja", "en"]), default="ja", show_default=True)
def history(
    *,
    paths: tuple[Path, ...],
    places: tuple[str, ...],
    prefectures: tuple[str, ...],
    hazards: tuple[str, ...],
    min_severity: str | None,
    reach: str | None,
    at: datetime | None,
    since: datetime | None,
    until: datetime | None,
    form: str | None,
    lang: Language,
) -> None:
    """Say which alerts were in force, and from when to when.

    PATHS are an archive, or any files, folders and zips of telegrams. No bus is needed. Times are
    like 2024-01-01 or "2024/1/1 16:10", in JST unless they say otherwise. What the files cannot
    speak for goes to standard error.
    """
    period = _period(at, since, until)
    try:
        selection = AlertSelection.of(
            places, prefectures=prefectures, hazards=hazards, min_severity=min_severity, reach=reach
        )
    except ValueError as error:
        raise click.UsageError(str(error)) from error
    with closing(Scratch()) as scratch:
        try:
            is_whole = read_history(paths, selection, period, scratch)
        except sqlite3.OperationalError as error:
            raise click.ClickException(f"cannot sort in TMPDIR: {error}") from error
        try:
            _write(_formed(scratch, form or _usual_form(), period, lang))
        finally:
            for blank in scratch.blanks():
                click.echo(describe(blank), err=True)
    raise click.exceptions.Exit(0 if is_whole else 1)


def _period(at: datetime | None, since: datetime | None, until: datetime | None) -> Period:
    if at and (since or until):
        raise click.UsageError("give --at, or --since and --until, but not both")
    if since and until and since > until:
        raise click.UsageError("--since is after --until")
    return Period.at(at) if at else Period(since, until)


def _usual_form() -> str:
    return "table" if sys.stdout.isatty() else "json"


def _formed(scratch: Scratch, form: str, period: Period, lang: Language) -> Iterable[str]:
    if form == "table":
        return forms.table(scratch.spans, lang, color=wants_color())
    if form == "csv":
        return forms.spreadsheet(scratch.spans(), lang)
    if form == "svg":
        return drawing.timeline(scratch.spans(), scratch.blanks(), period, lang)
    return forms.json_lines(scratch.spans())


def _write(lines: Iterable[str]) -> None:
    """As UTF-8, whatever the locale."""
    try:
        sys.stdout.buffer.writelines(line.encode() for line in lines)
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        raise  # Click ends quietly on this one.
    except OSError as error:
        forget_stdout()
        raise click.ClickException(f"the output cannot be written ({error.strerror})") from error
