"""The gap behind each dead letter. It is read off the letter, so the two cannot part."""

import contextlib
from datetime import UTC, datetime

import msgspec

from jma_runtime.bus import Bus
from jma_runtime.pipeline.dead_letters import DeadLetter, list_dead_letters
from jmacore import subjects
from jmacore.bus.answers import current_info
from jmacore.bus.stored import Stored, get_stored
from jmacore.errors import JmaError
from jmacore.events import read_event
from jmacore.trust import causes
from jmacore.trust.gaps import Gap, GapCause
from jmacore.trust.sniffing import sniff

_STAGES_BEFORE_THE_VIEWS = ("receiver", "decoder", "projector")
_CLOSED_BY = "jmabus dead retry or drop, or a newer whole telegram for the same places"


class Letters:
    def __init__(self, bus: Bus) -> None:
        self.waiting = 0
        self.end = 0
        """The stream's last sequence, when it was last read."""
        self._bus = bus
        self._gaps: dict[int, Gap | None] = {}

    @property
    def gaps(self) -> list[Gap]:
        return [gap for gap in self._gaps.values() if gap]

    async def refresh(self) -> None:
        state = (await current_info(self._bus.js, subjects.DEAD_STREAM)).state
        if (state.messages, state.last_seq) == (self.waiting, self.end):
            return
        sequences = {letter.sequence for letter in await list_dead_letters(self._bus)}
        for sequence in sorted(sequences - self._gaps.keys()):
            stored = await get_stored(self._bus.js, subjects.DEAD_STREAM, sequence)
            self._gaps[sequence] = gap_of(stored) if stored else None
        for sequence in self._gaps.keys() - sequences:
            del self._gaps[sequence]
        self.waiting, self.end = state.messages, state.last_seq


def sequence_of(gap: Gap) -> int | None:
    """Of the gap's dead letter, if it has one."""
    kind, _, sequence = gap.id.partition(":")
    return int(sequence) if kind == "dead-letter" else None


def gap_of(stored: Stored) -> Gap | None:
    letter = DeadLetter.of(stored)
    subject = letter.subject or ""
    if letter.stage not in _STAGES_BEFORE_THE_VIEWS or subjects.is_drill(subject):
        return None
    name, at = f"dead-letter:{letter.sequence}", letter.at or datetime.now(UTC)
    detail = f"the {letter.stage} gave up on {letter.name or subject}: {letter.cause}"
    cause = GapCause.UNREADABLE_FILE if letter.stage == "receiver" else GapCause.DEAD_LETTER
    body = stored.data
    with contextlib.suppress(JmaError, msgspec.DecodeError, UnicodeDecodeError):
        body = stored.body
        if letter.stage == "projector":
            event = read_event(body)
            if gap := causes.of_event(
                event, id=name, cause=cause, detail=detail, closed_by=_CLOSED_BY, opened_at=at
            ):
                return gap
    return causes.unreadable(
        sniff(body, name=letter.name, code=letter.code or subject.rpartition(".")[2]),
        id=name,
        detail=detail,
        opened_at=at,
        cause=cause,
        closed_by=_CLOSED_BY,
        telegram_id=letter.telegram_id,
    )
