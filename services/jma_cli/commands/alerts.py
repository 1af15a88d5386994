"""`jmabus alerts`."""

import asyncio
import contextlib
import signal
import sys
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime

import click
import msgspec

from jma_cli.running import run
from jma_cli.settings import connection_options, log_options
from jma_cli.terminal import forget_stdout, reader_has_left, wants_color
from jma_render.alert_lines import AlertLines
from jma_runtime.bus import BusSettings
from jmacore.alerts import AlertChange, AlertSelection
from jmacore.bus.alert_watch import AlertSnapshot, AlertWatch
from jmacore.bus.client import Client
from jmacore.bus.connection import Connection
from jmacore.bus.tasks import cancel_all
from jmacore.state import Action
from jmacore.trust import Standing

_LOOK_SECONDS = 0.25


@click.command()
@click.argument("places", nargs=-1, metavar="[PLACE]...")
@click.option("--prefecture", "prefectures", multiple=True, help="All its municipalities too.")
@click.option("--hazard", "hazards", multiple=True, help="Only this, such as rain or tsunami.")
@click.option("--min-severity", help="information, advisory, warning, danger or emergency.")
@click.option("--reach", help="`named` leaves out what is only possible.")
@click.option("-f", "--follow", is_flag=True, help="Then print each change.")
@click.option("--lang", type=click.Choice(["ja", "en"]), default="ja", show_default=True)
@click.option("--json/--table", "json_lines", default=None, help="Whatever the output is.")
@click.option("--consumer", help="The consumer name that a limited NATS user is granted.")
@connection_options
@log_options("warning")
def alerts(
    places: tuple[str, ...],
    prefectures: tuple[str, ...],
    hazards: tuple[str, ...],
    min_severity: str | None,
    reach: str | None,
    follow: bool,
    lang: str,
    json_lines: bool | None,
    consumer: str | None,
    settings: BusSettings,
) -> None:
    """What threatens these places now, gravest first.

    PLACE is a municipality's name or code, or latitude,longitude. With none, it shows the whole
    country. In a pipe, each alert is one line of JSON, and doubts go to standard error. With
    --follow, each line is {"action", "alert"}, or {"stale", "missing"} when those change.
    """
    try:
        selection = AlertSelection.of(
            places,
            prefectures=prefectures,
            hazards=[each for given in hazards for each in given.split(",")],
            min_severity=min_severity,
            reach=reach,
        )
    except ValueError as error:
        raise click.UsageError(str(error)) from error
    in_json = not sys.stdout.isatty() if json_lines is None else json_lines
    lines = AlertLines(lang == "en", wants_color() and not in_json)
    printer = _JsonPrinter(lines, follow) if in_json else _Printer(lines, follow)
    with contextlib.suppress(KeyboardInterrupt):
        try:
            run(_show(settings, selection, consumer, printer))
        except BrokenPipeError:
            forget_stdout()


class _Printer:
    def __init__(self, lines: AlertLines, follows: bool) -> None:
        self.lines = lines
        self.follows = follows

    def snapshot(self, snapshot: AlertSnapshot, replay: bool) -> None:
        doubts = list(self.lines.doubts(snapshot.stale, snapshot.missing))
        banner = [self.lines.replay_banner()] if replay else []
        _write([*banner, *self.lines.table(snapshot.alerts, sure=not doubts), *doubts])

    def change(self, change: AlertChange) -> None:
        _write([self.lines.change(change, datetime.now(UTC))])

    def status(self, stale: bool, missing: Sequence[str]) -> None:
        _write(list(self.lines.doubts(stale, missing)) or [self.lines.no_doubt()])


class _JsonPrinter(_Printer):
    def snapshot(self, snapshot: AlertSnapshot, replay: bool) -> None:
        banner = [self.lines.replay_banner()] if replay else []
        for line in (*banner, *self.lines.doubts(snapshot.stale, snapshot.missing)):
            click.echo(line, err=True)
        if not self.follows:
            _write(map(_json, snapshot.alerts))
            return
        _write(_json(AlertChange(Action.ISSUED, alert)) for alert in snapshot.alerts)
        self.status(snapshot.stale, snapshot.missing)

    def change(self, change: AlertChange) -> None:
        _write([_json(change)])

    def status(self, stale: bool, missing: Sequence[str]) -> None:
        _write([_json({"stale": stale, "missing": missing})])


async def _show(
    settings: BusSettings, selection: AlertSelection, consumer: str | None, printer: _Printer
) -> None:
    nats, stopped = Connection(), asyncio.Event()
    await nats.open(settings.address, name="jmabus-alerts", wait=settings.wait)
    asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, stopped.set)
    watch = AlertWatch(nats, selection, status=True, name=consumer)
    jobs = (_print(watch, printer), stopped.wait(), _until_reader_leaves())
    tasks = [asyncio.create_task(job) for job in jobs]
    try:
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        done.pop().result()
    finally:
        await cancel_all(tasks)
        await watch.close()
        await Client(nats).close()


async def _print(watch: AlertWatch, printer: _Printer) -> None:
    async for item in watch:
        match item:
            case AlertSnapshot():
                printer.snapshot(item, watch.mode == "replay")
                if not printer.follows:
                    return
            case AlertChange():
                printer.change(item)
            case Standing():
                printer.status(item.stale, item.missing)


async def _until_reader_leaves() -> None:
    while not reader_has_left():  # noqa: ASYNC110 (a pipe's closing wakes nothing)
        await asyncio.sleep(_LOOK_SECONDS)


def _json(value: object) -> str:
    return msgspec.json.encode(value).decode()


def _write(lines: Iterable[str]) -> None:
    sys.stdout.buffer.write("".join(f"{line}\n" for line in lines).encode())
    sys.stdout.buffer.flush()
