"""`jmabus`, with an API that stays loading while the file that HOLD_FILE names exists."""

import asyncio
import os
from pathlib import Path

from jma_api.feed import ChangeFeed
from jma_cli.main import main

_follow = ChangeFeed.follow


async def _follow_once_released(feed):
    while await asyncio.to_thread(Path(os.environ["HOLD_FILE"]).exists):  # noqa: ASYNC110
        await asyncio.sleep(0.05)
    await _follow(feed)


if __name__ == "__main__":
    ChangeFeed.follow = _follow_once_released
    main()
