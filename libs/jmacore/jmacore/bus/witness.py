"""A subscriber's knowledge of how far the views can be trusted, from NATS alone."""

import asyncio
import contextlib
from collections.abc import Collection, Mapping
from datetime import UTC, datetime, timedelta
from typing import Literal

import msgspec
from msgspec.structs import replace
from nats.aio.msg import Msg
from nats.aio.subscription import Subscription

from jmacore import subjects
from jmacore.bus.connection import PASSING_FAULTS, Connection
from jmacore.errors import JmaError
from jmacore.headers import unpack_body
from jmacore.state import State
from jmacore.trust import Account, Evidence, Question, Standing, judge

_FIRST_WORD_SECONDS = 1
_REPLICAS_DIFFER_BY = timedelta(seconds=3)

_read_account = msgspec.json.Decoder(Account).decode


class Witness:
    """Keeps the account that each domain's projector sends. Silence makes it grow stale."""

    def __init__(
        self, nats: Connection, domains: Collection[str], stale_after: float | None = None
    ) -> None:
        self._nats = nats
        self._domains = frozenset(domains)
        self._stale_after = None if stale_after is None else timedelta(seconds=stale_after)
        self._accounts: dict[str, Account] = {}
        self._subscriptions: list[Subscription] = []
        self._heard = asyncio.Event()

    @property
    def accounts(self) -> Mapping[str, Account]:
        """By domain, the last that was heard."""
        return self._accounts

    @property
    def mode(self) -> Literal["live", "replay"] | None:
        return next((account.mode for account in self._accounts.values()), None)

    @property
    def now(self) -> datetime:
        """The time at which the views are read: in a replay, the newest telegram's."""
        clocks = (account.clock for account in self._accounts.values())
        return max(filter(None, clocks), default=datetime.now(UTC))

    async def open(self) -> None:
        """Listens, and asks for the accounts now."""
        for domain in () if self._subscriptions else sorted(self._domains):
            subscription = await self._nats.subscribe(subjects.standing(domain), cb=self._hear)
            self._subscriptions.append(subscription)
        await self._nats.publish(subjects.STANDING_CALL)

    async def close(self) -> None:
        while self._subscriptions:
            with contextlib.suppress(*PASSING_FAULTS):
                await self._subscriptions.pop().unsubscribe()

    async def first_word(self) -> None:
        """Waits a moment for every domain's account, so that a healthy bus does not start stale."""
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(_FIRST_WORD_SECONDS):
                while self._accounts.keys() < self._domains:
                    await self.heard()

    async def heard(self) -> None:
        """Returns when the next account has come."""
        await self._heard.wait()

    def standing(
        self,
        question: Question,
        views: Mapping[type[State], Mapping[str, State]],
        read_at: datetime | None,
        unreadable: Collection[str] = (),
    ) -> Standing:
        """`read_at` is when the subscriber last had every change: its reader's `drained_at`."""
        accounts = {
            domain: replace(
                each, in_step_at=read_at and each.in_step_at and min(read_at, each.in_step_at)
            )
            for domain, each in self._accounts.items()
        }
        evidence = Evidence(accounts=accounts, unreadable=unreadable, stale_after=self._stale_after)
        return judge(evidence, question, views, datetime.now(UTC))

    async def _hear(self, message: Msg) -> None:
        try:
            account = _read_account(unpack_body(message.data, message.headers or {}))
        except (msgspec.DecodeError, JmaError):
            return
        account = _on_our_clock(account, datetime.now(UTC))
        if _supersedes(account, self._accounts.get(account.domain)):
            self._accounts[account.domain] = account
        self._heard.set()
        self._heard = asyncio.Event()


def _on_our_clock(account: Account, now: datetime) -> Account:
    """A subscriber's clock may be off by more than the seconds that an urgent view is allowed."""
    skew = now - account.sent_at
    return replace(
        account,
        sent_at=now,
        in_step_at=account.in_step_at and account.in_step_at + skew,
        fresh_until=account.fresh_until and account.fresh_until + skew,
    )


def _supersedes(new: Account, old: Account | None) -> bool:
    """A replica that is starting, or is cut off, does not overrule one that is in step."""
    if old is None or old.in_step_at is None:
        return True
    return new.in_step_at is not None and new.in_step_at > old.in_step_at - _REPLICAS_DIFFER_BY
