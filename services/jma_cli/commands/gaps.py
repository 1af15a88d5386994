"""`jmabus gaps`."""

import sys

import click
import msgspec
from rich.console import Console
from rich.table import Table
from rich.text import Text

from jma_cli.running import run
from jma_cli.settings import connection_options, log_options
from jma_render.terminal import one_line
from jma_runtime.bus import Bus, BusSettings
from jma_runtime.trust import recording
from jma_runtime.trust.letters import sequence_of
from jma_runtime.trust.lookout import Lookout
from jmacore.errors import JmaError
from jmacore.trust import Gap, GapCause


@click.command()
@click.option(
    "--drop",
    multiple=True,
    metavar="ID",
    help="End this doubt by hand, once you have checked its places against JMA's own site.",
)
@connection_options
@log_options("warning")
def gaps(drop: tuple[str, ...], settings: BusSettings) -> None:
    """List what the views may lack, and what closes each gap. In a pipe, as lines of JSON."""

    async def main() -> list[Gap]:
        async with Bus(settings, "jmabus-gaps") as bus:
            lookout = Lookout(bus, ())
            await lookout.letters.refresh()
            for name in drop:
                await _drop(bus, lookout.gaps(), name)
            return await lookout.open_gaps()

    found = run(main())
    if not found:
        click.echo("No gaps.", err=True)
    elif sys.stdout.isatty():
        table = Table("id", "cause", "views", "detail", "closed by", box=None)
        for gap in found:
            views = ", ".join(touch.view for touch in gap.touches)
            cells = (gap.id, gap.cause, views, gap.detail, gap.closed_by)
            table.add_row(*(Text(one_line(cell)) for cell in cells))
        Console().print(table)
    else:
        for gap in found:
            click.echo(msgspec.json.encode(gap))


async def _drop(bus: Bus, known: dict[str, Gap], name: str) -> None:
    key = next((key for key, gap in known.items() if gap.id == name), None)
    if key is None:
        raise JmaError(f"no gap is {name}: see `jmabus gaps`")
    if sequence_of(known[key]) or known[key].cause is GapCause.LOST_LEDGER:
        raise JmaError(f"{name} is closed by: {known[key].closed_by}")
    await recording.close(bus, key, known[key])
