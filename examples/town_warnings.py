"""Print what is in force in one town, then each change: `python town_warnings.py 43203`."""

import asyncio
import sys

import jmacore
from jmacore.weather.warning_state import AreaWarnings


async def main(town: str) -> None:
    async with jmacore.connect() as bus:
        follower = bus.follow(AreaWarnings, keys=town)
        async for _ in follower:
            if not follower.entries:
                print("Not heard of yet, which is no all-clear.", flush=True)
            for entry in follower.entries.values():
                kinds = [f"{kind.name} ({kind.class_})" for kind in entry.warnings]
                print(entry.area.name, ", ".join(kinds) or "nothing known in force", flush=True)


asyncio.run(main(sys.argv[1]))
