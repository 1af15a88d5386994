"""The subscriber's way in: `async with jmacore.connect() as bus`."""

import contextlib
import os
from collections.abc import AsyncIterator
from datetime import datetime
from typing import Any, TypeVar, overload

from opentelemetry import context

from jmacore import subjects
from jmacore.alerts import AlertSelection
from jmacore.bus.alert_watch import AlertWatch
from jmacore.bus.connection import DEFAULT_URL, PASSING_FAULTS, Address, Connection
from jmacore.bus.filters import Keys, change_filters, event_filters
from jmacore.bus.lenient import read_change_leniently, read_event_leniently
from jmacore.bus.messages import Messages
from jmacore.bus.position import ChangePosition
from jmacore.bus.reader import Start
from jmacore.bus.subscription import Follower, Selection, Subscription
from jmacore.event import Event
from jmacore.places import Place
from jmacore.state import State
from jmacore.views import Change

E = TypeVar("E", bound=Event)
S = TypeVar("S", bound=State)
R = TypeVar("R", bound=Messages)


class Client:
    """`name`, on each call, is the throwaway consumer to use: a user with limited permissions
    must pass one that it is granted, or a `durable`."""

    def __init__(self, nats: Connection) -> None:
        self.nats = nats
        self._subscriptions: list[Messages] = []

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
        `drills` gives the drills and tests in place of the real ones. What left the stream unread
        is logged and listed in the subscription's `missed`; `.raise_if_missed()` makes it an error.
        """
        selection = Selection(
            stream=subjects.EVENT_STREAM,
            filters=event_filters(types, keys, drills=drills),
            start=since or "new",
            durable=durable,
            name=name,
        )
        return self._keep(Subscription(self.nats, selection, read_event_leniently))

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
        if after is not None and since:
            raise ValueError("give `after` or `since`, not both")
        start: Start | ChangePosition = (
            since or "new" if after is None else ChangePosition.parse(after)
        )
        selection = Selection(
            stream=subjects.CHANGE_STREAM,
            filters=change_filters(views, keys, prefectures),
            start=start,
            durable=durable,
            name=name,
        )
        return self._keep(Subscription(self.nats, selection, read_change_leniently))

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
            filters=change_filters([view], keys, prefectures),
            start="last-per-subject",
            name=name,
        )
        return self._keep(Follower[Any](self.nats, selection))

    def alerts(
        self,
        *places: str | Place,
        prefectures: Keys = (),
        hazards: Keys = (),
        min_severity: str | None = None,
        reach: str | None = None,
        status: bool = False,
        name: str | None = None,
    ) -> AlertWatch:
        """What threatens these places, or with none the country: a snapshot, then each change.

        A place is a code, a name or `latitude,longitude`; one that names no one municipality
        raises ValueError. With `status`, each change of `stale` or `missing` is given too.
        """
        selection = AlertSelection.of(
            places, prefectures=prefectures, hazards=hazards, min_severity=min_severity, reach=reach
        )
        return self._keep(AlertWatch(self.nats, selection, status=status, name=name))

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
