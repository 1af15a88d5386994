"""One term as the lease's holder: from reading what was told to the last write."""

import asyncio
import contextlib
import logging
from collections import defaultdict
from collections.abc import Mapping

from jma_notifier.delivery.channel import Channel, Office
from jma_notifier.delivery.courier import Courier
from jma_notifier.delivery.endpoint import Endpoint
from jma_notifier.delivery.memory import Record
from jma_notifier.webhook import Webhook
from jmacore.alerts import AlertSelection
from jmacore.alerts.index import ANYWHERE, Touched
from jmacore.bus.connection import PASSING_FAULTS, Connection
from jmacore.bus.tasks import cancel_all

_TEND_SECONDS = 1
_FINISH_SECONDS = 3
_QUICKEST_STALE_SECONDS = 5

log = logging.getLogger(__name__)


class Term:
    def __init__(self, office: Office, endpoints: Mapping[Webhook, Endpoint]) -> None:
        self.has_begun = False
        self._office = office
        self._endpoints = endpoints
        self._couriers: dict[str, Courier] = {}
        self._by_ground: dict[str, list[Courier]] = defaultdict(list)
        """By the code of a place or a prefecture; under ANYWHERE, those for the whole country."""
        self._by_selection: dict[AlertSelection, list[Courier]] = defaultdict(list)

    async def run(self, nats: Connection) -> None:
        office = self._office
        records, _ = await asyncio.gather(self._load(nats), office.picture.catch_up())
        for webhook, endpoint in self._endpoints.items():
            self._enrol(Courier(Channel(webhook, endpoint, office), records.get(webhook.name, [])))
        office.picture.on_change = self._route
        office.picture.on_release = self._look_at_held
        office.doubts.on_change = self._tell_status
        # Time enough for the last holder to have said that it was cut off, and to have died since.
        may_have_told = (
            office.lease.unattended > office.timing.doubt_after + _QUICKEST_STALE_SECONDS
        )
        for courier in self._couriers.values():
            courier.compare_all()
            if may_have_told:
                courier.status.retell()
        self.has_begun = True
        while True:
            await self._tend()
            await asyncio.sleep(_TEND_SECONDS)

    async def end(self) -> None:
        """Lets the tries under way finish, so that a clean restart sends nothing twice."""
        office = self._office
        office.is_closing = True
        office.picture.on_change = lambda _: None
        office.doubts.on_change = lambda _: None
        office.picture.on_release = lambda: None
        if office.tasks and office.lease.is_held:
            for courier in self._couriers.values():
                courier.hurry()
            await asyncio.wait(office.tasks, timeout=_FINISH_SECONDS)
        await cancel_all(office.tasks)
        for courier in self._couriers.values():
            courier.show_metrics(is_active=False)
        with contextlib.suppress(*PASSING_FAULTS):
            if office.lease.is_held:
                for courier in self._couriers.values():
                    await courier.save_disabled()
            if names := [name for name, each in self._couriers.items() if not each.status.is_saved]:
                await office.memory.ask_to_retell(names)
            await office.notes.send()

    async def _load(self, nats: Connection) -> dict[str, list[Record]]:
        webhooks = {webhook.name: webhook for webhook in self._endpoints}
        while True:
            try:
                return await self._office.memory.load(nats, webhooks)
            except PASSING_FAULTS as error:
                log.warning("cannot read what the webhooks were told yet: %r", error)
                await asyncio.sleep(0.5)

    def _enrol(self, courier: Courier) -> None:
        selection = courier.webhook.selection
        self._couriers[courier.webhook.name] = courier
        self._by_selection[selection].append(courier)
        for code in selection.places | selection.prefectures or [ANYWHERE]:
            self._by_ground[code].append(courier)

    def _route(self, touched: Touched) -> None:
        for id, ground in touched.items():
            codes = self._by_ground if ANYWHERE in ground else (*ground, ANYWHERE)
            found = (courier for code in codes for courier in self._by_ground.get(code, ()))
            for courier in dict.fromkeys(found):
                courier.notice(id)

    def _look_at_held(self) -> None:
        for courier in self._couriers.values():
            courier.look_at_held()

    def _tell_status(self, selection: AlertSelection) -> None:
        for courier in self._by_selection[selection]:
            courier.status.stir()

    async def _tend(self) -> None:
        for courier in self._couriers.values():
            courier.show_metrics(is_active=True)
        with contextlib.suppress(*PASSING_FAULTS):
            if self._office.lease.is_held:
                for name in await self._office.memory.take_retellings():
                    if name in self._couriers:
                        self._couriers[name].status.retell()
                for courier in self._couriers.values():
                    await courier.tend()
