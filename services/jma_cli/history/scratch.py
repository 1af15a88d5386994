"""Sorting on disk, so that memory does not grow with the archive."""

import sqlite3
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

import msgspec
from msgspec.structs import replace

from jma_cli.history.records import Blank, Span

_FOR_EVER = float("inf")
_TABLES = """
CREATE TABLE files (sent REAL, tie TEXT, name TEXT, data BLOB);
CREATE TABLE passed_over (sent REAL);
CREATE TABLE spans (sent REAL, start REAL, end REAL, rank INTEGER, id TEXT, body BLOB);
CREATE TABLE blanks (start REAL, end REAL, body BLOB);
CREATE INDEX blanks_by_end ON blanks (end);
"""
_encode = msgspec.json.Encoder().encode
_read_span = msgspec.json.Decoder(Span).decode
_read_blank = msgspec.json.Decoder(Blank).decode


class Queued(NamedTuple):
    sent: float
    name: str
    data: bytes | None
    """None for a file that can be read again by its name."""


class Scratch:
    """SQLite's own temporary file, which it removes however the process ends."""

    def __init__(self) -> None:
        self._db = sqlite3.connect("")
        self._db.executescript(_TABLES)

    def close(self) -> None:
        self._db.close()

    def queue(self, file: Queued, tie: str) -> None:
        """`tie` orders the files of one second."""
        self._db.execute("INSERT INTO files VALUES (?,?,?,?)", (file.sent, tie, *file[1:]))

    def pass_over(self, sent: float) -> None:
        """A telegram that cannot matter still shows that the archive was being kept."""
        self._db.execute("INSERT INTO passed_over VALUES (?)", (sent,))

    def count_queued(self) -> int:
        return int(self._db.execute("SELECT count(*) FROM files").fetchone()[0])

    def queued(self) -> Iterator[Queued]:
        self._db.execute("CREATE INDEX files_in_order ON files (sent, tie, name)")
        rows = self._db.execute("SELECT sent, name, data FROM files ORDER BY sent, tie, name")
        return map(Queued._make, rows)

    def send_times(self) -> Iterator[float]:
        both = "SELECT sent FROM files WHERE sent UNION SELECT sent FROM passed_over ORDER BY 1"
        return (sent for (sent,) in self._db.execute(both))

    def add_span(self, span: Span) -> None:
        # A report time is rounded down, into the very blank that its telegram ends.
        sent = span.start_telegram.sent_at if span.start_telegram else span.start
        row = (*_period(span.start, span.end), span.severity.rank, span.id, _encode(span))
        self._db.execute("INSERT INTO spans VALUES (?,?,?,?,?,?)", (sent.timestamp(), *row))

    def spans(self) -> Iterator[Span]:
        """By start, and then gravest first."""
        rows = self._db.execute(
            "SELECT body, EXISTS (SELECT 1 FROM blanks b WHERE b.end > s.sent AND b.start < s.end)"
            " FROM spans s ORDER BY start, rank DESC, id, rowid"
        )
        return (replace(_read_span(body), in_doubt=bool(doubted)) for body, doubted in rows)

    def add_blank(self, blank: Blank, *, is_asked: bool, doubts_spans: bool) -> None:
        period = _period(blank.start, blank.end) if doubts_spans else (None, None)
        body = _encode(blank) if is_asked else None
        self._db.execute("INSERT INTO blanks VALUES (?,?,?)", (*period, body))

    def blanks(self) -> Iterator[Blank]:
        rows = self._db.execute("SELECT body FROM blanks WHERE body NOT NULL ORDER BY start, rowid")
        return (_read_blank(body) for (body,) in rows)


def _period(start: datetime | None, end: datetime | None) -> tuple[float, float]:
    return start.timestamp() if start else -_FOR_EVER, end.timestamp() if end else _FOR_EVER
