"""All that is done for one webhook."""

import logging
import time
from collections.abc import Iterable
from datetime import UTC, datetime

from prometheus_client import Gauge

from jma_notifier.delivery import reporting
from jma_notifier.delivery.alert_lane import AlertLane
from jma_notifier.delivery.channel import Channel
from jma_notifier.delivery.lane import Lane
from jma_notifier.delivery.memory import Record
from jma_notifier.delivery.status_lane import StatusLane
from jma_notifier.letters import AlertMemo, Doubt, StatusMemo
from jma_notifier.truth.picture import is_urgent
from jmacore.alerts.selection import alerting_views

_URGENT_VIEWS = frozenset(view.view for view in alerting_views() if is_urgent(view))
_ROUTINE = ""

log = logging.getLogger(__name__)


class Courier:
    """Each urgent view has a lane, and the rest share one, so nothing urgent waits for a retry."""

    def __init__(self, channel: Channel, records: Iterable[Record]) -> None:
        self.webhook = webhook = channel.webhook
        self._channel = channel
        self._memos: dict[str, AlertMemo] = {}
        self._lanes: dict[str, AlertLane] = {}
        self._is_disabled_in_store = False
        self._shown: set[Gauge] = set()
        status = StatusMemo()
        for record in records:
            has_moved = record.address != webhook.address
            if record.alert and record.alert_id:
                memo = record.alert.moved(datetime.now(UTC)) if has_moved else record.alert
                self._memos[record.alert_id] = memo
            elif record.status:
                is_unsure = has_moved and record.status.told != Doubt()
                status = StatusMemo(told=None) if is_unsure else record.status
            elif not has_moved:
                channel.is_disabled = self._is_disabled_in_store = True
                log.warning("webhook %s is disabled, since it answered 410", webhook.name)
        self.status = StatusLane(channel, status, self._is_behind)
        channel.on_recovery = self.hurry

    def compare_all(self) -> None:
        in_force = self._channel.office.picture.select(self.webhook.selection)
        for id in {*self._memos, *(alert.id for alert in in_force)}:
            self.notice(id)
        if self.webhook.selection in self._channel.office.doubts.settled:
            self.status.stir()

    def notice(self, id: str) -> None:
        alert = self._channel.office.picture.find(id, self.webhook.selection)
        if memo := self._memos.get(id):
            alert = alert or memo.heard or (memo.refused.change.alert if memo.refused else None)
        if alert:
            self._lane_of(alert.view).notice([id])
        else:
            for lane in self._lanes.values():
                if lane.has(id):
                    lane.notice([id])

    def look_at_held(self) -> None:
        for lane in self._lanes.values():
            lane.look_at_held()

    def hurry(self) -> None:
        """Ends the backoff of each lane."""
        for lane in self._all_lanes():
            if lane.is_running:
                lane.stir()

    def show_metrics(self, *, is_active: bool) -> None:
        times = (lane.waiting_since for lane in self._all_lanes())
        since = min(filter(None, times), default=None)
        waiting = since and not self._channel.is_disabled and time.monotonic() - since
        values = {reporting.WAITING: waiting, reporting.DISABLED: self._channel.is_disabled}
        for gauge, value in values.items():
            if value and is_active:
                gauge.labels(self.webhook.name).set(value)
                self._shown.add(gauge)
            elif gauge in self._shown:
                gauge.remove(self.webhook.name)
                self._shown.remove(gauge)

    async def tend(self) -> None:
        """Stores what is left to store, and notices that the operator has enabled it again."""
        channel, memory = self._channel, self._channel.office.memory
        if not (self.status.is_saved or self.status.is_running):
            self.status.stir()
        await self.save_disabled()
        if channel.is_disabled and not await memory.is_disabled(self.webhook):
            log.info("webhook %s is enabled again", self.webhook.name)
            channel.is_disabled = self._is_disabled_in_store = False
            self.compare_all()

    async def save_disabled(self) -> None:
        if self._channel.is_disabled and not self._is_disabled_in_store:
            await self._channel.office.memory.save_disabled(self.webhook)
            self._is_disabled_in_store = True

    def _lane_of(self, view: str) -> AlertLane:
        name = view if view in _URGENT_VIEWS else _ROUTINE
        if name not in self._lanes:
            self._lanes[name] = AlertLane(self._channel, self._memos, urgent=name != _ROUTINE)
        return self._lanes[name]

    def _all_lanes(self) -> list[Lane]:
        return [self.status, *self._lanes.values()]

    def _is_behind(self) -> bool:
        return any(lane.is_behind for lane in self._lanes.values())
