"""Print what threatens a place, again at each change: `python place_alerts.py 宮古市`."""

import asyncio
import sys

import jmacore


async def main(place: str) -> None:
    async with jmacore.connect() as bus:
        watch = bus.alerts(place, status=True)
        async for _ in watch:
            names = [f"{alert.name.ja} ({alert.severity})" for alert in watch.alerts]
            print(names, "stale:", watch.stale, "missing:", watch.missing, flush=True)


asyncio.run(main(sys.argv[1]))
