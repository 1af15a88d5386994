"""Folding many telegrams afresh, then bringing the stored views into line with the result."""

from collections.abc import Collection
from datetime import UTC, datetime
from functools import partial
from typing import Any

from jma_projector.doubts.deferring import is_far_ahead
from jma_projector.doubts.review import Review
from jma_projector.keeping.keeper import Keeper, LostLedgerError
from jma_projector.keeping.outbox import STAGE
from jma_projector.registry import views_of
from jma_projector.view import AnyView, entries_at
from jma_runtime.bus import Bus
from jma_runtime.telemetry import tracing
from jmacore.catalog import DOMAINS, UNKNOWN_TYPE
from jmacore.event import Event
from jmacore.headers import SOURCE, TELEGRAM_ID
from jmacore.subjects import token
from jmacore.telegram import Telegram

_LONG_AGO = datetime.fromtimestamp(0, UTC)


class Rebuild:
    """Call `begin`, then `add` each event, then `finish`. Live projectors may run meanwhile.

    By default the stored ledgers are kept beneath the new ones, since a warning can be older than
    what the stream holds; where both know a telegram, the new reading wins. With `replace`, what
    the added telegrams do not say is forgotten.
    """

    def __init__(self, bus: Bus, views: Collection[str] = (), *, replace: bool = False) -> None:
        self.added: set[str] = set()
        self._untyped: set[str] = set()
        self.faults: list[str] = []
        """What could not be folded or repaired. The rest goes on."""
        self._bus = bus
        self._replace = replace
        self._keepers: list[Keeper[Any, Any]] = [
            Keeper(bus, view) for view in views_of(DOMAINS) if not views or view.name in views
        ]
        self._ledgers: dict[str, dict[str, tuple[Any, Telegram]]] = {
            keeper.view.name: {} for keeper in self._keepers
        }
        self._revisions: dict[str, dict[str, int]] = {}
        self._announced: dict[str, set[str]] = {}
        self._clock: datetime | None = None
        self._review = Review(bus, self._ledgers.keys())

    @property
    def count(self) -> int:
        return len(self.added | self._untyped)

    async def begin(self) -> None:
        for keeper in self._keepers:
            name = keeper.view.name
            # Before the survey, so that each of these keys had its partition by then.
            self._announced[name] = set(await keeper.announced_keys())
            self._revisions[name] = await keeper.partitions.survey()

    def add(self, event: Event) -> None:
        telegram = event.telegram
        if not telegram.is_real or is_far_ahead(telegram) or telegram.id in self.added:
            return
        if event.type == UNKNOWN_TYPE:
            # It feeds no view, and must not shut out a copy that came with its code.
            self._untyped.add(telegram.id)
            self._review.add(event)
            return
        self.added.add(telegram.id)
        faults = len(self.faults)
        if telegram.sent_at <= datetime.now(UTC):
            self._clock = max(self._clock or telegram.sent_at, telegram.sent_at)
        for view in (keeper.view for keeper in self._keepers):
            if event.domain in view.state_type.domains:
                try:
                    self._fold(view, event)
                except Exception as error:
                    self.faults.append(f"{view.name} cannot take {telegram.id}: {error!r}")
        if len(self.faults) == faults:
            self._review.add(event)

    async def finish(self, *, whole: bool) -> dict[str, int]:
        """The number of entries that changed in each view.

        `whole` says that every telegram which the views ever took was added. Without that, a
        ledger that is damaged or gone is left alone: it may have known of an older warning.
        """
        if self._clock:
            await self._bus.meta.advance_clock(self._clock)
        with tracing.tracer(STAGE).start_as_current_span("rebuild"):
            changed = {each.view.name: await self._write(each, whole) for each in self._keepers}
        await self._review.finish()
        return changed

    def _fold(self, view: AnyView, event: Event) -> None:
        ledgers, telegram = self._ledgers[view.name], event.telegram
        for partition, ledger in view.split(event).items():
            known, newest = ledgers.get(partition, (None, telegram))
            ledgers[partition] = (
                ledger if known is None else view.merge(known, ledger),
                telegram if telegram.sent_at > newest.sent_at else newest,
            )

    async def _write(self, keeper: Keeper[Any, Any], whole: bool) -> int:
        name, changed = keeper.view.name, 0
        written: dict[str, Any] = {}
        afresh: set[str] = set()

        def combine(partition: str, stored: Any, revision: int) -> Any:
            if stored is None:
                afresh.add(partition)
            written[partition] = self._combine(keeper.view, partition, stored, revision)
            return written[partition]

        async def write(partition: str, strays: Collection[str] = ()) -> int:
            _, newest = self._ledgers[name].get(partition, (None, None))
            cause = {SOURCE: "rebuild", TELEGRAM_ID: newest.id if newest else "0" * 32}
            sent_at = newest.sent_at if newest else _LONG_AGO
            subjects = await keeper.rebuild(
                partition, partial(combine, partition), sent_at, cause, whole=whole, strays=strays
            )
            return len(subjects)

        for partition in sorted({*self._ledgers[name], *self._revisions[name]}):
            try:
                changed += await write(partition)
            except LostLedgerError:
                self.faults.append(
                    f"the ledger {name}.{partition} is damaged or gone, and may have known of a "
                    "warning older than these telegrams: rebuild with a whole --archive"
                )
        # With a ledger goes the list of its entries, so one that has ended would stay for ever.
        if whole and afresh and (strays := self._strays(keeper.view, written)):
            changed += await write(min(afresh), strays)
        if self._ledgers[name]:
            await self._bus.meta.mark_heard(name)
        return changed

    def _strays(self, view: AnyView, ledgers: dict[str, Any]) -> set[str]:
        strays, now = set(self._announced[view.name]), self._bus.meta.now()
        for partition, ledger in ledgers.items():
            if strays:
                strays -= set(map(token, entries_at(view, partition, ledger, now)))
        return strays

    def _combine(self, view: AnyView, partition: str, stored: Any, revision: int) -> Any:
        rebuilt, _ = self._ledgers[view.name].get(partition, (None, None))
        # A partition written since `begin` holds a telegram that may not have been added.
        untouched = revision == self._revisions[view.name].get(partition)
        if stored is None or (self._replace and untouched):
            return rebuilt
        return stored if rebuilt is None else view.merge(rebuilt, stored)
