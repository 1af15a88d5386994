"""Keeps the weather and forecast lanes busy with national summaries and forecasts."""

import asyncio
import contextlib
import sys
from datetime import UTC, datetime

from benchmarks import corpus
from benchmarks.bus.distinct import redate
from jma_runtime.bus import Bus, BusSettings
from jma_runtime.pipeline import messages
from jma_runtime.pipeline.lanes import DECODER_LANES, PROJECTOR_LANES
from jma_runtime.pipeline.progress import read_progress
from jma_runtime.store.reserve import NoRoomError
from jmacore import subjects
from jmacore.bus.connection import Address
from tests.support.warnings import stormy_day, summary_telegram

_BACKLOG = 3


async def flood(url: str) -> None:
    bus = Bus(BusSettings(address=Address(url=url)))
    await bus.open()
    loads = {
        "weather": ("VPWS50", summary_telegram(stormy_day())),
        "forecast": ("VPFD51", corpus.typical("VPFD51").read_bytes()),
    }
    while True:
        for domain, (code, xml) in loads.items():
            lanes = [
                await read_progress(bus.js, each[domain])
                for each in (DECODER_LANES, PROJECTOR_LANES)
            ]
            if sum(lane.backlog for lane in lanes if lane) < _BACKLOG:
                # As a receiver does, it keeps out of the warnings' reserve.
                with contextlib.suppress(NoRoomError):
                    await messages.publish(
                        bus, subjects.raw(code), redate(xml, datetime.now(UTC)), {}
                    )
        await asyncio.sleep(0.05)


if __name__ == "__main__":
    asyncio.run(flood(sys.argv[1]))
