"""`jmabus tail`."""

import asyncio
import contextlib
import signal
import sys
from collections.abc import Sequence

import click
from nats.aio.msg import Msg

from jma_cli.running import run
from jma_cli.settings import connection_options, log_options
from jma_cli.tail_lines import Heard, as_json, for_people
from jma_cli.terminal import forget_stdout, reader_has_left, wants_color
from jma_runtime.bus import BusSettings
from jmacore import subjects
from jmacore.bus.connection import Connection
from jmacore.errors import BusError

_LOOK_SECONDS = 0.25


@click.command()
@click.argument("patterns", nargs=-1, metavar="[SUBJECT]...")
@click.option("--events", is_flag=True, help="The typed events.")
@click.option("--changes", is_flag=True, help="The changes of the views.")
@click.option("--raw", is_flag=True, help="The telegrams as they arrive.")
@click.option("--dead", is_flag=True, help="What a stage could not handle.")
@click.option("--heartbeats", is_flag=True, help="The sources' health.")
@click.option("--drills", is_flag=True, help="Also the drills and tests of what is chosen.")
@click.option("-n", "--count", type=click.IntRange(min=1), help="Stop after this many messages.")
@click.option("--json", "json_lines", is_flag=True, help="Lines of JSON on a terminal too.")
@connection_options
@log_options("warning")
def tail(
    patterns: tuple[str, ...],
    drills: bool,
    count: int | None,
    json_lines: bool,
    settings: BusSettings,
    **kinds: bool,
) -> None:
    """Watch messages as they pass.

    SUBJECT is a NATS subject such as 'jma.event.tsunami.>'. With nothing chosen, it shows events
    and changes. It starts now, and misses what passes while NATS is away. In a pipe, each message
    gives one line of JSON, with its subject, headers and data.
    """
    chosen = _choose(patterns, [kind for kind, wanted in kinds.items() if wanted], drills)
    with contextlib.suppress(KeyboardInterrupt):
        try:
            run(_watch(settings, chosen, count, json_lines or not sys.stdout.isatty()))
        except BrokenPipeError:
            forget_stdout()


def _choose(patterns: Sequence[str], kinds: Sequence[str], drills: bool) -> list[str]:
    for pattern in patterns:
        tokens = pattern.split(".")
        if "" in tokens or ">" in tokens[:-1] or pattern.split() != [pattern]:
            raise click.BadParameter(f"{pattern!r} is not like 'jma.event.>'", param_hint="SUBJECT")
    stages = {"events": "event", "changes": "change", "heartbeats": "heartbeat"}
    kinds = kinds if kinds or patterns else ["events", "changes"]
    chosen = [*patterns, *(f"jma.{stages.get(kind, kind)}.>" for kind in kinds)]
    if drills:
        real = [each for each in chosen if each.startswith(("jma.event.", "jma.raw."))]
        chosen += [subjects.root(drill=True) + each.removeprefix("jma") for each in real]
    return list(dict.fromkeys(chosen))


async def _watch(
    settings: BusSettings, patterns: Sequence[str], count: int | None, json_lines: bool
) -> None:
    nats, done = Connection(), asyncio.Event()
    await nats.open(settings.address, name="jmabus-tail", wait=settings.wait)
    asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, done.set)
    queue = asyncio.Queue[Msg]()
    try:
        for index, pattern in enumerate(patterns):
            await _subscribe(nats, pattern, patterns[:index], queue)
        # nats-py writes a flush's ping ahead of its own buffer, so only a second one is a proof.
        await nats.flush()
        await nats.flush()
        if nats.refusal:
            raise BusError(f"this user may not watch these subjects ({nats.refusal})")
        click.echo(f"Watching {' '.join(patterns)} on {settings.address}.", err=True)
        shown = 0
        while shown != count and not done.is_set():
            if message := await _next(nats, queue):
                _show(Heard.of(message), json_lines)
                shown += 1
    finally:
        with contextlib.suppress(OSError):
            await nats.close()


async def _subscribe(
    nats: Connection, pattern: str, earlier: Sequence[str], queue: asyncio.Queue[Msg]
) -> None:
    async def take(message: Msg) -> None:
        # NATS sends a copy for each pattern that matches.
        if not any(subjects.matches(each, message.subject) for each in earlier):
            queue.put_nowait(message)

    await nats.subscribe(pattern, cb=take)


async def _next(nats: Connection, queue: asyncio.Queue[Msg]) -> Msg | None:
    with contextlib.suppress(TimeoutError):
        async with asyncio.timeout(_LOOK_SECONDS):
            return await queue.get()
    if nats.is_closed:
        raise BusError(f"NATS closed the connection: {nats.last_error}")
    if reader_has_left():
        raise BrokenPipeError
    return None


def _show(heard: Heard, json_lines: bool) -> None:
    line = as_json(heard) if json_lines else for_people(heard, wants_color()).encode()
    sys.stdout.buffer.write(line + b"\n")
    sys.stdout.buffer.flush()
