"""Folding files into a history."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from pathlib import Path

import jmacore
from jma_cli.history.blanks import Blanks
from jma_cli.history.folding import Folds
from jma_cli.history.period import Period
from jma_cli.history.records import Blank
from jma_cli.history.scanning import UNDATED, Scanner, files_under, read_again
from jma_cli.history.scratch import Queued, Scratch
from jma_cli.history.spanning import Spanner
from jma_cli.progress import counted
from jmacore.alerts import AlertSelection
from jmacore.errors import JmaError, NotATelegramError
from jmacore.event import Event
from jmacore.jst import JST

_FORGET_EVERY = timedelta(days=1)


class NoTelegramsError(JmaError):
    """With nothing to fold, an empty history would read as a quiet one."""


def read_history(
    paths: Sequence[Path], selection: AlertSelection, period: Period, scratch: Scratch
) -> bool:
    """Leaves the spans and blanks in `scratch`. False if a file that may matter was unreadable."""
    blanks, scanner = Blanks(selection, period, scratch), Scanner(selection, scratch)
    for found in counted(files_under(paths), "Looking"):
        try:
            scanner.take(found)
        except NotATelegramError as error:
            blanks.unreadable(found.name, b"", str(error), None)

    spanner = Spanner(selection, period, scratch.add_span)
    folds = Folds(selection, spanner.index)
    forgotten = datetime.min.replace(tzinfo=UTC)
    heard: tuple[set[str], list[str]] | None = None
    for file in counted(scratch.queued(), "Folding", scratch.count_queued()):
        event = _real_event(file, blanks)
        if event is None:
            continue
        now = spanner.advance(event.telegram.sent_at)
        if heard is None and period.until and now > period.until:
            heard = set(folds.heard), folds.prefectures_unheard()
        if now - forgotten > _FORGET_EVERY:
            folds.forget_old(forgotten := now)
        spanner.note(folds.take(event, now), event, file.name)
    present = datetime.now(UTC)
    spanner.finish(max(present, period.moment or present))

    if not blanks.finish(*(heard or (folds.heard, folds.prefectures_unheard()))):
        causes = [blank.detail for blank in scratch.blanks()][:3]
        raise NoTelegramsError("; ".join(["no real telegram was found", *causes]))
    if late := spanner.first_sent_late:
        detail = f"a telegram dated by then was not sent until {late.astimezone(JST):%H:%M:%S} JST"
        scratch.add_blank(
            Blank("sent-later", detail, None, None), is_asked=True, doubts_spans=False
        )
    return not blanks.failed


def _real_event(file: Queued, blanks: Blanks) -> Event | None:
    """What the projector would fold."""
    data = b""
    try:
        data = read_again(file)
        event = jmacore.decode(data, name=file.name)
    except NotATelegramError as error:
        sent_at = None if file.sent == UNDATED else datetime.fromtimestamp(file.sent, UTC)
        blanks.unreadable(file.name, data, str(error), sent_at)
        return None
    if event.telegram.is_real and _is_far_ahead(event):
        blanks.dated_ahead(event, file.name)
        return None
    blanks.hear(event, file.name)
    return event if event.telegram.is_real else None


def _is_far_ahead(event: Event) -> bool:
    if event.telegram.sent_at <= datetime.now(UTC):
        return False
    # Imported late: it loads the whole bus, which a history otherwise never needs.
    from jma_projector.doubts.deferring import is_far_ahead

    return is_far_ahead(event.telegram)
