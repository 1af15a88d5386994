"""Print each tsunami warning, coast by coast. After a restart it goes on where it stopped."""

import asyncio

import jmacore
from jmacore.tsunami.warning import TsunamiWarning


async def main() -> None:
    async with (
        jmacore.connect() as bus,
        bus.events(TsunamiWarning, durable="example-tsunami") as events,
    ):
        print("Waiting for tsunami warnings.", flush=True)
        async for event in events:
            print(event.telegram.reported_at, event.telegram.info_type, event.headline, flush=True)
            for coast in event.coasts:
                height = coast.max_height.text if coast.max_height else None
                print(f"  {coast.name}: {coast.class_} {height or ''}", flush=True)


asyncio.run(main())
