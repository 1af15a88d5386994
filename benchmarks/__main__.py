"""Run benchmarks by name. Each is a module here with a `run()` that yields its figures."""

import os
import platform
from importlib import import_module

import click

from benchmarks.figures import HEADING, UnavailableError

NAMES = ("decoding", "growth", "startup")


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.argument("names", nargs=-1, type=click.Choice(NAMES))
def main(names: tuple[str, ...]) -> None:
    """Run the named benchmarks, or all of them.

    A missed target is shown, and is no failure. The exit status is 1 when a benchmark cannot run.
    """
    click.echo(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    failed = False
    for name in names or NAMES:
        module = import_module(f"benchmarks.{name}")
        click.echo(f"\n{name}: {(module.__doc__ or '').splitlines()[0]}\n{HEADING}")
        try:
            for figure in module.run():
                click.echo(figure.row())
        except UnavailableError as error:
            click.echo(f"{name} did not run: {error}", err=True)
            failed = True
    raise SystemExit(failed)


if __name__ == "__main__":
    main()
