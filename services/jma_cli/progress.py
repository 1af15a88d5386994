"""A progress bar over telegram files, where standard error is a terminal."""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from jma_runtime.files import Found, find_telegrams


def progress_over(paths: Sequence[Path], description: str) -> Iterator[Found]:
    if not sys.stderr.isatty():
        yield from find_telegrams(paths)
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    total = sum(1 for _ in find_telegrams(paths))
    with Progress(*columns, console=Console(stderr=True), redirect_stdout=False) as bar:
        yield from bar.track(find_telegrams(paths), total, description=description)
