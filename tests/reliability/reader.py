"""The promise that users lean on, checked while faults strike.

An answer that is fresh, and in which no gap shows, holds every warning that was accepted more than
the stale limit before it. Numbered warnings flow through an urgent lane and the weather lane, and
each answer shows the highest number that it holds.
"""

import asyncio
import contextlib
import itertools
import time

import httpx

from tests.reliability.storm import at
from tests.support import hazard_telegrams, seismic
from tests.support.processes import TOKEN
from tests.support.waiting import until

COAST, SECTION = "801", "899999000100"
_GAPS = ("dead-letter:", "telegram:", "ledger:", "missed:", "unchecked:")
_SEND_SECONDS, _POLL_SECONDS = 0.7, 0.25


def _wave(number):
    return seismic.tsunami_warning(
        {COAST: "major-warning"},
        heights={COAST: number},
        sent=at(number / 60),
        event_id="20240701000001",
    )


def _flood(number):
    return hazard_telegrams.flood("30", section=SECTION, headline=str(number), sent=at(number / 60))


_CANARIES = {
    "tsunami": (_wave, COAST, lambda alert: alert["height"]["meters"]),
    "flood": (_flood, SECTION, lambda alert: int(alert["headline"])),
}


class Reader:
    """`receivers` and `apis` are URLs, or functions that give them. `stale_after` is in seconds,
    and may be given by hazard: `tsunami` and `flood`."""

    def __init__(self, receivers, apis, stale_after, token=TOKEN):
        self.sent = {}
        """By telegram id, the XML of each warning that was accepted."""
        self.fresh = 0
        self.doubtful = 0
        self.false_all_clears = []
        self._receivers, self._apis = receivers, apis
        by_hazard = isinstance(stale_after, dict)
        self._limits = stale_after if by_hazard else dict.fromkeys(_CANARIES, stale_after)
        self.accepted = {hazard: [] for hazard in _CANARIES}
        self._proven = set()
        self._stopping = False
        self._http = httpx.AsyncClient(
            trust_env=False, verify=False, timeout=10, headers={"Authorization": f"Bearer {token}"}
        )

    @contextlib.asynccontextmanager
    async def reading(self, patience=120):
        """Ends once a fresh answer has come for each hazard, so that doubt alone cannot pass."""
        senders = [asyncio.create_task(self._keep_sending(hazard)) for hazard in _CANARIES]
        pollers = [asyncio.create_task(self._keep_polling(hazard)) for hazard in _CANARIES]
        try:
            yield self
            self._proven.clear()
            await until(
                lambda: (
                    self._proven >= _CANARIES.keys() or any(t.done() for t in senders + pollers)
                ),
                "the answers to be fresh again",
                patience,
            )
            self._stopping = True
            await asyncio.wait_for(asyncio.gather(*senders, *pollers), patience)
        finally:
            for task in (*senders, *pollers):
                task.cancel()
            await self._http.aclose()

    def check(self, hazard, answer, asked_at):
        if answer["stale"] or any(name.startswith(_GAPS) for name in answer["missing"]):
            self.doubtful += 1
            return
        _, key, number_of = _CANARIES[hazard]
        held = max((number_of(each) for each in answer["data"] if each["key"] == key), default=0)
        due = sum(when < asked_at - self._limits[hazard] for when in self.accepted[hazard])
        self.fresh += 1
        if due:
            self._proven.add(hazard)
        if held < due:
            self.false_all_clears.append(f"a fresh answer held {hazard} {held}, not {due}")

    async def _keep_sending(self, hazard):
        for number in itertools.count(1):
            xml = _CANARIES[hazard][0](number)
            await until(lambda xml=xml: self._push(xml), f"{hazard} to be accepted", 600)
            self.accepted[hazard].append(time.monotonic())
            if self._stopping:
                return
            await asyncio.sleep(_SEND_SECONDS)

    async def _push(self, xml):
        for url in _urls(self._receivers):
            with contextlib.suppress(httpx.TransportError):
                response = await self._http.post(f"{url}/v1/ingest", content=xml)
                if response.status_code == 202:
                    self.sent[response.json()["id"]] = xml
                    return True
        await asyncio.sleep(_POLL_SECONDS)
        return False

    async def _keep_polling(self, hazard):
        while not self._stopping:
            for url in _urls(self._apis):
                asked_at = time.monotonic()
                with contextlib.suppress(httpx.TransportError):
                    response = await self._http.get(f"{url}/v1/alerts", params={"hazard": hazard})
                    if response.status_code != 503:
                        self.check(hazard, response.raise_for_status().json(), asked_at)
            await asyncio.sleep(_POLL_SECONDS)


def _urls(given):
    return given() if callable(given) else given
