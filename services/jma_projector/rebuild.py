"""Folding many telegrams afresh, then bringing the stored views into line with the result."""

from collections.abc import Collection
from datetime import UTC, datetime
from functools import partial
from typing import Any

from jma_projector.keeper import Keeper
from jma_projector.outbox import STAGE
from jma_projector.projecting import is_far_ahead
from jma_projector.registry import views_of
from jma_runtime import tracing
from jma_runtime.bus import Bus
from jmacore.catalog import DOMAINS
from jmacore.event import Event
from jmacore.headers import SOURCE, TELEGRAM_ID
from jmacore.telegram import Telegram


class Rebuild:
    """Call `begin`, then `add` each event, then `finish`. Live projectors may run meanwhile.

    By default the stored ledgers are kept beneath the new ones, since a warning can be older than
    what the stream holds; where both know a telegram, the new reading wins. With `replace`, what
    the added telegrams do not say is forgotten.
    """

    def __init__(self, bus: Bus, views: Collection[str] = (), *, replace: bool = False) -> None:
        self.added: set[str] = set()
        self._bus = bus
        self._replace = replace
        self._keepers: list[Keeper[Any, Any]] = [
            Keeper(bus, view) for view in views_of(DOMAINS) if not views or view.name in views
        ]
        self._ledgers: dict[str, dict[str, tuple[Any, Telegram]]] = {
            keeper.view.name: {} for keeper in self._keepers
        }
        self._revisions: dict[str, dict[str, int]] = {}
        self._clock: datetime | None = None

    async def begin(self) -> None:
        for keeper in self._keepers:
            self._revisions[keeper.view.name] = await keeper.survey()

    def add(self, event: Event) -> None:
        telegram = event.telegram
        if not telegram.is_real or is_far_ahead(telegram) or telegram.id in self.added:
            return
        self.added.add(telegram.id)
        if telegram.sent_at <= datetime.now(UTC):
            self._clock = max(self._clock or telegram.sent_at, telegram.sent_at)
        for view in (keeper.view for keeper in self._keepers):
            if event.domain not in view.state_type.domains:
                continue
            ledgers = self._ledgers[view.name]
            for partition, ledger in view.split(event).items():
                known, newest = ledgers.get(partition, (None, telegram))
                ledgers[partition] = (
                    ledger if known is None else view.merge(known, ledger),
                    telegram if telegram.sent_at > newest.sent_at else newest,
                )

    async def finish(self) -> dict[str, int]:
        """The number of entries that changed in each view."""
        if self._clock:
            await self._bus.meta.advance_clock(self._clock)
        with tracing.tracer(STAGE).start_as_current_span("rebuild"):
            return {keeper.view.name: await self._write(keeper) for keeper in self._keepers}

    async def _write(self, keeper: Keeper[Any, Any]) -> int:
        name, changed = keeper.view.name, 0
        ledgers = self._ledgers[name]
        for partition in sorted({*ledgers, *self._revisions[name]}):
            ledger, newest = ledgers.get(partition, (None, None))
            cause = {SOURCE: "rebuild", TELEGRAM_ID: newest.id if newest else "0" * 32}
            sent_at = newest.sent_at if newest else datetime.fromtimestamp(0, UTC)
            combine = partial(self._combine, keeper, partition, ledger)
            changed += len(await keeper.rebuild(partition, combine, sent_at, cause))
        if ledgers:
            await self._bus.meta.mark_heard(name)
        return changed

    def _combine(
        self, keeper: Keeper[Any, Any], partition: str, rebuilt: Any, stored: Any, revision: int
    ) -> Any:
        # A partition written since `begin` holds a telegram that may not have been added.
        untouched = revision == self._revisions[keeper.view.name].get(partition)
        if stored is None or (self._replace and untouched):
            return rebuilt
        return stored if rebuilt is None else keeper.view.merge(rebuilt, stored)
