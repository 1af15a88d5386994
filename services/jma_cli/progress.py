"""Progress bars, where standard error is a terminal."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

from jma_runtime.files import Found, find_telegrams

T = TypeVar("T")


def progress_over(paths: Sequence[Path], description: str) -> Iterator[Found]:
    total = sum(1 for _ in find_telegrams(paths)) if sys.stderr.isatty() else None
    yield from counted(find_telegrams(paths), description, total)


def counted(items: Iterable[T], description: str, total: int | None = None) -> Iterator[T]:
    """With no `total`, the bar only counts."""
    if not sys.stderr.isatty():
        yield from items
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), redirect_stdout=False) as bar:
        yield from bar.track(items, total, description=description)
