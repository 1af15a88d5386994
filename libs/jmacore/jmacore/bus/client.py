"""The subscriber's way in: `async with jmacore.connect() as bus`."""

import contextlib
import os
from collections.abc import AsyncIterator, Iterable
from datetime import datetime
from typing import Any, TypeVar, overload

import msgspec
from opentelemetry import context

from jmacore import catalog, subjects
from jmacore.bus.connection import DEFAULT_URL, PASSING_FAULTS, Address, Connection
from jmacore.bus.position import ChangePosition
from jmacore.bus.reader import Start
from jmacore.bus.subscription import Follower, Selection, Subscription
from jmacore.event import Event
from jmacore.events import read_event, read_unknown_event
from jmacore.state import State
from jmacore.views import Change, read_change

E = TypeVar("E", bound=Event)
S = TypeVar("S", bound=State)
R = TypeVar("R", bound=Subscription[Any] | Follower[Any])
Keys = str | Iterable[str]


class Client:
    """`name`, on each call, is the throwaway consumer to use: a user with limited permissions
    must pass one that it is granted, or a `durable`."""

    def __init__(self, nats: Connection) -> None:
        self.nats = nats
        self._subscriptions: list[Subscription[Any] | Follower[Any]] = []

    @overload
    def events(
        self,
        *types: type[E],
        keys: Keys = (),
        since: datetime | None = None,
        durable: str | None = None,
        drills: bool = False,
        name: str | None = None,
    ) -> Subscription[E]: ...

    @overload
    def events(
        self,
        *types: str | type[Event],
        keys: Keys = (),
        since: datetime | None = None,
        durable: str | None = None,
        drills: bool = False,
        name: str | None = None,
    ) -> Subscription[Event]: ...

    def events(
        self,
        *types: str | type[Event],
        keys: Keys = (),
        since: datetime | None = None,
        durable: str | None = None,
        drills: bool = False,
        name: str | None = None,
    ) -> Subscription[Any]:
        """Events of these classes, types (`quake.report`) or domains (`tsunami`); all if none.

        They start now, or with those stored `since`. A `durable` goes on where it stopped.
        `drills` gives the drills and tests in place of the real ones.
        """
        patterns = {_type_pattern(each) for each in types} or {"*.*"}
        filters = [
            f"{subjects.root(drill=drills)}.event.{pattern}.{key}"
            for pattern in sorted(patterns)
            if pattern.endswith("*") or pattern.partition(".")[0] + ".*" not in patterns
            for key in [subjects.token(key) for key in _listed(keys)] or ["*"]
        ]
        selection = Selection(
            stream=subjects.EVENT_STREAM,
            filters=filters,
            start=since or "new",
            durable=durable,
            name=name,
        )
        return self._keep(Subscription(self.nats, selection, _read_event_leniently))

    @overload
    def changes(
        self,
        *views: type[S],
        keys: Keys = (),
        prefectures: Keys = (),
        after: str | None = None,
        since: datetime | None = None,
        durable: str | None = None,
        name: str | None = None,
    ) -> Subscription[Change[S]]: ...

    @overload
    def changes(
        self,
        *views: str | type[State],
        keys: Keys = (),
        prefectures: Keys = (),
        after: str | None = None,
        since: datetime | None = None,
        durable: str | None = None,
        name: str | None = None,
    ) -> Subscription[Change[Any]]: ...

    def changes(
        self,
        *views: str | type[State],
        keys: Keys = (),
        prefectures: Keys = (),
        after: str | None = None,
        since: datetime | None = None,
        durable: str | None = None,
        name: str | None = None,
    ) -> Subscription[Change[Any]]:
        """Changes of these views; all if none. `prefectures` narrows the warnings view alone.

        `after` is a view's `position`, and raises PositionError if it cannot be resumed.
        """
        start: Start | ChangePosition = ChangePosition.parse(after) if after else since or "new"
        selection = Selection(
            stream=subjects.CHANGE_STREAM,
            filters=_change_filters(views, keys, prefectures),
            start=start,
            durable=durable,
            name=name,
        )
        return self._keep(Subscription(self.nats, selection, read_change))

    @overload
    def follow(
        self, view: type[S], *, keys: Keys = (), prefectures: Keys = (), name: str | None = None
    ) -> Follower[S]: ...

    @overload
    def follow(
        self, view: str, *, keys: Keys = (), prefectures: Keys = (), name: str | None = None
    ) -> Follower[Any]: ...

    def follow(
        self,
        view: str | type[State],
        *,
        keys: Keys = (),
        prefectures: Keys = (),
        name: str | None = None,
    ) -> Follower[Any]:
        """A snapshot of the view, then every change to it, with no gap between."""
        selection = Selection(
            stream=subjects.CHANGE_STREAM,
            filters=_change_filters([view], keys, prefectures),
            start="last-per-subject",
            name=name,
        )
        return self._keep(Follower[Any](self.nats, selection))

    async def close(self) -> None:
        for subscription in self._subscriptions:
            await subscription.close()
        with contextlib.suppress(*PASSING_FAULTS):
            if self.nats.is_connected:
                await self.nats.flush(2)
        await self.nats.close()

    def _keep(self, subscription: R) -> R:
        self._subscriptions.append(subscription)
        return subscription


@contextlib.asynccontextmanager
async def connect(
    url: str | None = None,
    *,
    user: str | None = None,
    password: str | None = None,
    credentials_file: str | None = None,
    ca_file: str | None = None,
    inbox_prefix: str | None = None,
    wait: float = 3,
) -> AsyncIterator[Client]:
    """What is not given comes from JMABUS_NATS_URL, _USER, _PASSWORD, _CREDS, _CA and
    _INBOX_PREFIX. Raises BusError after `wait` seconds; once connected, it reconnects for ever."""
    setting = os.environ.get
    address = Address(
        url=url or setting("JMABUS_NATS_URL") or DEFAULT_URL,
        user=user or setting("JMABUS_NATS_USER"),
        password=password or setting("JMABUS_NATS_PASSWORD"),
        credentials_file=credentials_file or setting("JMABUS_NATS_CREDS"),
        ca_file=ca_file or setting("JMABUS_NATS_CA"),
        inbox_prefix=inbox_prefix or setting("JMABUS_NATS_INBOX_PREFIX"),
    )
    nats = Connection()
    await nats.open(address, name="jmacore", wait=wait)
    client, outer = Client(nats), context.get_current()
    try:
        yield client
    finally:
        # A loop left by `break` leaves its last message's span current.
        context.attach(outer)
        await client.close()


def _read_event_leniently(data: bytes) -> Event:
    try:
        return read_event(data)
    except msgspec.ValidationError:
        # A known type in a shape newer than this library still has to reach the subscriber.
        return read_unknown_event(data)


def _listed(keys: Keys) -> list[str]:
    return [keys] if isinstance(keys, str) else sorted(set(keys))


def _type_pattern(selector: str | type[Event]) -> str:
    name = selector if isinstance(selector, str) else str(selector.__struct_config__.tag)
    domain, _, kind = name.partition(".")
    if domain not in catalog.DOMAINS:
        raise ValueError(f"{name!r} is no event type or domain ({', '.join(catalog.DOMAINS)})")
    return f"{domain}.{subjects.token(kind) if kind else '*'}"


def _change_filters(views: Iterable[str | type[State]], keys: Keys, prefectures: Keys) -> list[str]:
    names = sorted({subjects.token(v) if isinstance(v, str) else v.view for v in views})
    keys, prefectures = _listed(keys), _listed(prefectures)
    if prefectures and (keys or "warnings" not in names):
        raise ValueError("`prefectures` is for the warnings view, in place of `keys`")
    if not names:
        tokens = [subjects.token(key) for key in keys]
        patterns = [f"jma.change.{levels}.{key}" for key in tokens for levels in ("*", "*.*")]
        return patterns or ["jma.change.>"]
    filters = []
    for view in names:
        if view == "warnings" and prefectures:
            filters += [f"jma.change.warnings.{subjects.token(p.zfill(2))}.*" for p in prefectures]
        else:
            filters += [subjects.change(view, key) for key in keys] or [f"jma.change.{view}.>"]
    return filters
