"""Run benchmarks by name. Each is a module here with a `run()` that yields its figures."""

import os
import platform
import time
from collections.abc import AsyncIterator
from importlib import import_module

import click
import uvloop

from benchmarks.figures import HEADING, Figure, UnavailableError

_ON_A_BUS = (
    "latency", "throughput", "first-start", "country", "alerts", "webhooks", "fanout", "soak"
)  # fmt: skip
NAMES = ("decoding", "growth", "startup", "history", *_ON_A_BUS)


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.argument("names", nargs=-1, type=click.Choice(NAMES))
def main(names: tuple[str, ...]) -> None:
    """Run the named benchmarks, or all of them.

    A missed target is shown, and is no failure. The exit status is 1 when a benchmark cannot run.
    """
    click.echo(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    failed = False
    for name in names or NAMES:
        package = "benchmarks.bus" if name in _ON_A_BUS else "benchmarks"
        module, started = import_module(f"{package}.{name.replace('-', '_')}"), time.monotonic()
        click.echo(f"\n{name}: {(module.__doc__ or '').splitlines()[0]}\n{HEADING}")
        try:
            if name in _ON_A_BUS:
                uvloop.run(_show_as_measured(module.run()))
            else:
                for figure in module.run():
                    click.echo(figure.row())
        except UnavailableError as error:
            click.echo(f"{name} did not run: {error}", err=True)
            failed = True
        click.echo(f"{name} took {time.monotonic() - started:.0f} s")
    raise SystemExit(failed)


async def _show_as_measured(figures: AsyncIterator[Figure]) -> None:
    async for figure in figures:
        click.echo(figure.row())


if __name__ == "__main__":
    main()
