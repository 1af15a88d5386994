"""Reporting the inputs that fail, while the others go through."""

import contextlib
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
            self.count += 1
            click.echo(f"{name}: not a telegram: {error}", err=True)

    def exit(self) -> None:
        """With status 1 if any input failed."""
        raise click.exceptions.Exit(1 if self.count else 0)
