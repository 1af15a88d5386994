"""`jmabus demo`."""

import asyncio
import signal
import socket
import tempfile
from dataclasses import dataclass
from pathlib import Path

import click

from jma_api.service import ApiSettings
from jma_cli.options import PORT
from jma_cli.overview import overview
from jma_cli.running import run
from jma_cli.scenario import SCENES, Scene
from jma_cli.settings import log_options
from jma_cli.suite import Suite
from jma_cli.terminal import forget_stdout, wants_color
from jma_receiver.intake import Receipt
from jma_receiver.service import Receiver
from jma_receiver.sources.replay import Replay
from jma_render.terminal import DRILL_STYLE, paint
from jma_runtime.bus import Bus, BusSettings
from jma_runtime.serving.ports import PortError, listen
from jmacore.bus.connection import DEFAULT_URL
from jmacore.jst import JST

_LOOPBACK = "127.0.0.1"
_HTTP_PORT = 8080
_NATS_PORT = 4222
_PAUSE_SECONDS = 0.3
_NEVER_QUIET_SECONDS = 365 * 86_400
_TOWN = "大船渡市"
_BANNER = " REPLAY 再生: these are not real warnings "
_STORY = """\
The telegrams were written for this demo: the earthquake and tsunami of
11 March 2011 in outline, and a heavy-rain emergency set on the same day.
"""


# Flags alone, with no variables: those describe a real deployment, which the demo keeps clear of.
@click.command()
@click.option("--once", is_flag=True, help="Exit once the views are printed.")
@click.option("--http-port", type=PORT, help=f"{_HTTP_PORT} if it is free, else any free port.")
@click.option("--nats-port", type=PORT, help=f"{_NATS_PORT} if it is free, else any free port.")
@click.option(
    "--pause",
    type=click.FloatRange(0, 3600),
    help=f"Seconds between telegrams: {_PAUSE_SECONDS}, or none with --once.",
)
@log_options("warning")
def demo(once: bool, http_port: int | None, nats_port: int | None, pause: float | None) -> None:
    """Play a bundled scenario through the whole suite, and keep serving.

    It needs no network. Its store is its own, and is removed at the end.
    """
    if pause is None:
        pause = 0 if once else _PAUSE_SECONDS
    with listen_or_move(nats_port, _NATS_PORT, "--nats-port") as probe:
        nats_port = probe.getsockname()[1]
    show = _Show(once, pause, wants_color())
    with tempfile.TemporaryDirectory(prefix="jmabus-demo-") as folder:
        suite = Suite(
            data=Path(folder),
            nats_port=nats_port,
            listen=lambda: listen_or_move(http_port, _HTTP_PORT, "--http-port"),
            settings=BusSettings(clock="telegram"),
            api=ApiSettings(),
            build_receiver=lambda bus: Receiver(bus, []),
            when_ready=show.play,
        )
        click.echo(paint(_BANNER, DRILL_STYLE, True) if show.color else _BANNER.strip())
        click.echo(_STORY)
        run(suite.run())


def listen_or_move(asked: int | None, usual: int, flag: str) -> socket.socket:
    """The port asked for; with none, the usual one if it is free, else any."""
    try:
        return listen(_LOOPBACK, usual if asked is None else asked, flag)
    except PortError:
        if asked is not None:
            raise
        return listen(_LOOPBACK, 0, flag)


@dataclass(frozen=True)
class _Show:
    once: bool
    pause: float
    color: bool

    async def play(self, bus: Bus, url: str) -> None:
        # Closing the terminal must remove the store too.
        asyncio.get_running_loop().add_signal_handler(signal.SIGHUP, bus.stopping.set)
        try:
            await self._play(bus, url)
        except BrokenPipeError:
            forget_stdout()
            bus.stopping.set()

    async def _play(self, bus: Bus, url: str) -> None:
        if not self.once:
            click.echo(f"Watch it on the board: {url}/\n")
        # The replay is the source: it goes on beating for as long as the demo serves.
        replay = Replay(bus, quiet_seconds=_NEVER_QUIET_SECONDS)
        async with replay.playing():
            for scene in SCENES:
                click.echo(self._caption(scene, await replay.send(scene.read(), scene.file)))
                if self.pause and not await bus.pause(self.pause):
                    return
            await replay.wait()
            click.echo("\n".join(await overview(url, self.color)))
            self._close(bus, url)
            await bus.stopping.wait()

    def _caption(self, scene: Scene, receipt: Receipt) -> str:
        telegram = receipt.telegram
        mark = "duplicate" if receipt.duplicate else "" if telegram.is_real else "drill"
        when = paint(
            f"{telegram.sent_at.astimezone(JST):%H:%M}  {telegram.code}", "dim", self.color
        )
        marked = paint(f"[{mark}]", "cyan", self.color) if mark else ""
        return f"  {when}  {scene.caption} {marked}".rstrip()

    def _close(self, bus: Bus, url: str) -> None:
        if self.once:
            click.echo(f"\nThat was a replay, served on {url}. Without --once it stays up,")
            click.echo(f"and `jmabus alerts {_TOWN}` tells what threatens one town.")
            bus.stopping.set()
            return
        address = str(bus.settings.address)
        elsewhere = "" if address == DEFAULT_URL else f" --nats-url {address}"
        click.echo(
            "\nThis is a replay. Ctrl-C stops it and removes its store.\n"
            f"  Board    {url}/\n"
            f"  API      curl '{url}/v1/alerts?place=Hitoyoshi'\n"
            f"  Journey  jmabus trace VTSE41{elsewhere}\n"
            "Next, in another terminal, ask what threatens one town:\n"
            f"  jmabus alerts {_TOWN}{elsewhere}"
        )
