"""Sending each domain's account on `jmabus.standing.<domain>`, for readers that have only NATS."""

import asyncio
import contextlib
from datetime import UTC, datetime

import msgspec
from msgspec.structs import replace
from nats.aio.msg import Msg

from jma_runtime.bus import Bus
from jma_runtime.pipeline import messages
from jma_runtime.telemetry import tracing
from jma_runtime.trust.lookout import LOOK_SECONDS, Lookout
from jmacore import headers as header
from jmacore import subjects
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.trust import Account, Touch

_MOST_GAPS = 100
_REST_SECONDS = 0.05
"""Bounds what any number of calls or changes can cost."""


class Herald:
    def __init__(self, bus: Bus, lookout: Lookout) -> None:
        self._bus = bus
        self._lookout = lookout
        self._stirred = asyncio.Event()
        self._told: dict[str, object] = {}
        lookout.on_change.append(self._stirred.set)

    async def keep_telling(self) -> None:
        """After each look, when asked, and as soon as an account changes."""
        await self._bus.nats.subscribe(subjects.STANDING_CALL, cb=self._answer)
        while True:
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(2 * LOOK_SECONDS):
                    await self._stirred.wait()
            self._stirred.clear()
            with contextlib.suppress(*PASSING_FAULTS):
                for domain, account in self._lookout.accounts.items():
                    if (news := _news(account)) != self._told.get(domain):
                        await self._tell(account)
                        self._told[domain] = news
            await asyncio.sleep(_REST_SECONDS)

    async def _answer(self, _: Msg) -> None:
        self._told.clear()
        self._stirred.set()

    async def _tell(self, account: Account) -> None:
        nats, now = self._bus.nats, datetime.now(UTC)
        # One that waited in the client's buffer would arrive looking new.
        if not nats.is_connected:
            return
        headers = messages.cloud_event(
            "projector",
            "jma.standing",
            f"{account.domain}.{now.timestamp()}",
            messages.JSON,
            {header.SOURCE: "lookout", header.TRACEPARENT: tracing.traceparent()},
        )
        body = msgspec.json.encode(replace(_bounded(account), sent_at=now))
        body, headers = header.pack_body(body, headers, nats.max_payload)
        await nats.publish(subjects.standing(account.domain), body, headers=headers)


def _news(account: Account) -> object:
    return msgspec.structs.asdict(account) | {"sent_at": None}


def _bounded(account: Account) -> Account:
    """Past the limit, one gap stands for the rest, and touches all of their views."""
    if len(account.gaps) <= _MOST_GAPS:
        return account
    rest = account.gaps[_MOST_GAPS - 1 :]
    views = sorted({touch.view for gap in rest for touch in gap.touches})
    more = replace(
        rest[0],
        detail=f"{rest[0].detail}; and {len(rest) - 1} more gaps",
        touches=[Touch(view=view) for view in views],
    )
    return replace(account, gaps=[*account.gaps[: _MOST_GAPS - 1], more])
