"""Reporting the inputs that fail, while the others go through."""

import contextlib
import sys
from collections.abc import Iterator

import click

from jmacore.errors import NotATelegramError


class Failures:
    def __init__(self) -> None:
        self.count = 0

    @contextlib.contextmanager
    def reporting(self, name: str) -> Iterator[None]:
        try:
            yield
        except NotATelegramError as error:
            self.add(f"{name}: not a telegram: {error}")

    def add(self, line: str) -> None:
        self.count += 1
        # Not click's `err`, which would go round a progress bar's hold on standard error.
        click.echo(line, file=sys.stderr)

    def exit(self) -> None:
        """With status 1 if any input failed."""
        raise click.exceptions.Exit(1 if self.count else 0)
