"""A pipeline on the wall clock, with telegrams sent just now, and notifiers beside it."""

import asyncio
import contextlib
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import msgspec

from jma_decoder.service import Decoder
from jma_notifier.service import Notifier
from jma_notifier.timing import Timing
from jma_projector.service import Projector
from jmacore.heartbeat import Coverage, Heartbeat
from tests.support.pipeline import hosted
from tests.support.seismic import tsunami_warning
from tests.support.warnings import warning_telegram

CHIYODA, CHUO, MIYAKO = "1310100", "1310200", "0320200"
IWATE_COAST = "210"
RAIN, RAIN_IN_CHUO, TSUNAMI = f"rain:{CHIYODA}", f"rain:{CHUO}", f"tsunami:{IWATE_COAST}"
ADVISORY, WARNING, EMERGENCY, LIFTED = "10", "03", "33", "03:解除"
DOMAINS = ("weather", "tsunami", "quake")
HAZARDS = ("rain", "tsunami")
QUICK = Timing(first_retry=0.05, longest_retry=0.3, longest_urgent_retry=0.3, doubt_after=600)


class Office:
    """Writes telegrams, each a second after the last."""

    def __init__(self, ago=timedelta(minutes=2)):
        self._time = datetime.now(UTC) - ago

    def sent(self):
        self._time += timedelta(seconds=1)
        return f"{self._time:%Y-%m-%dT%H:%M:%SZ}"

    def rain(self, chiyoda=None, chuo=None, **envelope):
        kinds = {CHIYODA: chiyoda, CHUO: chuo}
        areas = {town: [kind] if kind else [] for town, kind in kinds.items()}
        return warning_telegram("VPWW55", areas, sent=self.sent(), **envelope)

    def tsunami(self, class_, **envelope):
        return tsunami_warning({IWATE_COAST: class_}, sent=self.sent(), **envelope)


class Source:
    """The heartbeats of a source that carries these domains."""

    def __init__(self, bus, domains=DOMAINS):
        self.is_fresh = True
        self._bus = bus
        self._domains = domains

    async def keep_beating(self):
        as_of = None
        while True:
            now = datetime.now(UTC)
            as_of = now if self.is_fresh else as_of
            beat = Heartbeat(
                source="feeds",
                instance="one",
                sent_at=now,
                interval_seconds=20,
                healthy=True,
                detail=None,
                domains=dict.fromkeys(self._domains, Coverage(as_of, self.is_fresh)),
            )
            if self._bus.nats.is_connected:
                await self._bus.nats.publish("jma.heartbeat.feeds", msgspec.json.encode(beat))
            await asyncio.sleep(0.3)


@contextlib.asynccontextmanager
async def staged(nats_url, domains=DOMAINS, *, carried=None, clock="wall"):
    def build(bus):
        return [Decoder(bus, domains), Projector(bus, domains)]

    async with hosted(nats_url, build, clock=clock, domains=domains) as stage:
        stage.source = Source(stage.bus, carried or domains)
        beating = asyncio.create_task(stage.source.keep_beating())
        try:
            yield stage
        finally:
            beating.cancel()


def notifying(stage, *webhooks, **timing):
    def build(bus):
        return [Notifier(bus, webhooks, replace(QUICK, **timing))]

    return hosted(stage.nats_url, build, clock="wall")
