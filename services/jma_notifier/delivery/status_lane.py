"""Telling an endpoint once that it cannot rely on silence, and again when it can."""

import asyncio
import contextlib
import time
from collections.abc import Callable, Sequence
from datetime import UTC, datetime

from jma_notifier.delivery.channel import Channel
from jma_notifier.delivery.endpoint import Reply
from jma_notifier.delivery.lane import Lane
from jma_notifier.letters import Doubt, GapNote, StatusLetter, StatusMemo, new_id

_LOOK_SECONDS = 0.25
_SAVE_SECONDS = 5
_GAPS_NAMED = 10


class StatusLane(Lane):
    def __init__(self, channel: Channel, memo: StatusMemo, is_behind: Callable[[], bool]) -> None:
        super().__init__(channel, urgent=False)
        self._memo = memo
        self._saved: StatusMemo | None = memo
        self._is_behind = is_behind
        self._since: float | None = None

    @property
    def waiting_since(self) -> float | None:
        return self._since

    @property
    def is_saved(self) -> bool:
        return self._memo == self._saved

    def retell(self) -> None:
        """Another replica may have told it something that it could not store."""
        self._memo = StatusMemo(told=None)
        self.stir()

    async def _send(self) -> Sequence[Reply] | None:
        office, before = self._office, self._memo
        doubt = office.doubts.settled.get(self._webhook.selection)
        if doubt is None or doubt == before.told:
            self._since = None
            return None
        self._since = self._since or time.monotonic()
        if not self._may_tell(doubt, time.monotonic() - self._since):
            await asyncio.sleep(_LOOK_SECONDS)
            return []
        letter = before.letter if before.letter and before.letter.doubt == doubt else None
        letter = letter or self._write(doubt)
        self._memo = sending = StatusMemo(told=None, letter=letter)
        await self._save()
        reply = None
        if self._may_tell(doubt, time.monotonic() - self._since):
            reply = await self._channel.post(letter.id, self._channel.form.of_status(letter))
        if reply and reply.is_success:
            self._memo, self._since = StatusMemo(told=doubt), None
        elif self._memo is sending and not (reply and reply.may_have_read):
            self._memo = StatusMemo(told=before.told, letter=letter)
        return [reply] if reply else []

    def _may_tell(self, doubt: Doubt, waited: float) -> bool:
        lease = self._office.lease
        # That NATS is out of reach is the one thing to be said without it.
        if doubt.stale:
            return lease.is_held or lease.is_cut_off
        # "Up to date" waits for the alerts that make it true, unless they keep failing.
        patient = waited < 2 * self._office.timing.longest_retry
        return lease.is_held and not (patient and not doubt.is_open and self._is_behind())

    def _write(self, doubt: Doubt) -> StatusLetter:
        standing = self._office.doubts.standing(self._webhook.selection)
        gaps = standing.gaps[-_GAPS_NAMED:]
        return StatusLetter(
            id=new_id(),
            timestamp=datetime.now(UTC),
            doubt=doubt,
            as_of=standing.as_of,
            missing=standing.missing,
            gaps=tuple(GapNote(gap.id, gap.cause, gap.closed_by) for gap in gaps),
            is_replay=self._office.picture.is_replay,
        )

    async def _save(self) -> None:
        """Never waits long for the store. The courier calls again for what is left."""
        if not self.is_saved and self._office.lease.is_held:
            memo, self._saved = self._memo, None
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(_SAVE_SECONDS):
                    await self._office.memory.save_status(self._webhook, memo)
                    self._saved = memo
