"""Reading the code tables that ship with the library."""

from pathlib import Path


def read_rows(table: str, width: int = 0) -> list[list[str]]:
    """`table` is a path in the package. A short row is filled out to `width` with empty cells."""
    lines = (Path(__file__).parent / table).read_text("utf-8").splitlines()
    rows = (line.split("\t") for line in lines if not line.startswith("#"))
    return [cells + [""] * (width - len(cells)) for cells in rows]
