"""Waiting until the views have taken all that is on the bus."""

import asyncio
from collections.abc import Collection

from jma_runtime.bus import Bus
from jma_runtime.pipeline import control
from jma_runtime.pipeline.lanes import ARCHIVER_LANE, DECODER_LANES, PROJECTOR_LANES, Lane
from jma_runtime.pipeline.progress import read_progress
from jmacore.bus.answers import current_info
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.errors import BusError


async def wait_for_views(bus: Bus, domains: Collection[str], patience: float) -> None:
    """Raises BusError when a lane of these domains makes no headway for `patience` seconds."""
    for domain in domains:
        await _wait_for_lane(bus, DECODER_LANES[domain], patience)
    for domain in domains:
        await _wait_for_lane(bus, PROJECTOR_LANES[domain], patience)
    await _wait_for_lane(bus, ARCHIVER_LANE, patience, optional=True)
    # The clock may have moved, and with it what has expired in any lane.
    await asyncio.gather(
        *(
            control.ask_to_catch_up(bus, lane.consumer, patience)
            for lane in PROJECTOR_LANES.values()
        )
    )
    await control.ask_to_catch_up(bus, "api", patience)


async def _wait_for_lane(bus: Bus, lane: Lane, patience: float, *, optional: bool = False) -> None:
    loop = asyncio.get_running_loop()
    end, last, deadline = None, None, loop.time() + patience
    while loop.time() < deadline:
        try:
            if end is None:
                end = (await current_info(bus.js, lane.stream)).state.last_seq
            progress = await read_progress(bus.js, lane)
        except PASSING_FAULTS:
            await asyncio.sleep(0.25)
            continue
        if (progress and progress.has_passed(end)) or (
            optional and not (progress and progress.attended)
        ):
            return
        if progress and progress.done_through != last:
            last, deadline = progress.done_through, loop.time() + patience
        await asyncio.sleep(0.025)
    raise BusError(
        f"the telegrams are stored, but {lane.consumer} has made no headway in {patience:g} s: "
        "check that it is running"
    )
