"""`jmabus decode`."""

import contextlib
import sys
from pathlib import Path

import click
import msgspec

import jmacore
from jma_cli.inputs import Failures
from jma_cli.options import INPUT
from jma_runtime.files import find_telegrams


@click.command()
@click.argument("paths", nargs=-1, required=True, type=INPUT)
@click.option("--code", help="The data type code, where the file's name and title leave it open.")
def decode(paths: tuple[Path, ...], code: str | None) -> None:
    """Print one line of event JSON for each telegram.

    PATHS are files, folders and zips, or - for standard input. No bus is needed.
    """
    failures = Failures()
    for found in find_telegrams(paths):
        with failures.reporting(found.name):
            event = jmacore.decode(found.read(), code=code, name=found.name)
            _write_line(msgspec.json.encode(event))
    failures.exit()


def _write_line(line: bytes) -> None:
    try:
        click.echo(line)
    except BrokenPipeError:
        raise  # Click ends quietly on this one.
    except OSError as error:
        # Or Python would try the same write again as it exits.
        with contextlib.suppress(OSError):
            sys.stdout.close()
        raise click.ClickException(f"the output cannot be written ({error.strerror})") from error
