"""Ledger parts for series in which each telegram replaces the last, and a cancel withdraws all."""

from collections.abc import Callable
from functools import reduce
from typing import Generic, Self, TypeVar

import msgspec

from jma_projector.folding.ordering import Stamp, Stamped, merge_by_key, newest, newest_if_any
from jmacore.model import Model
from jmacore.telegram import InfoType, Telegram

T = TypeVar("T")


class Statement(Model, Generic[T]):
    """The last thing that a series said, which is kept when a cancel withdraws it."""

    said: Stamped[T] | None = None
    cancel: Stamp | None = None
    damaged: list[Stamped[T]] = msgspec.field(default_factory=list)
    """What faulty telegrams have said since, oldest first. See `settled`."""

    @classmethod
    def of(cls, telegram: Telegram, value: T, *, is_damaged: bool = False) -> Self:
        stamp = Stamp.of(telegram)
        if telegram.info_type is InfoType.CANCEL:
            return cls(cancel=stamp)
        said = Stamped(stamp, value)
        return cls(damaged=[said]) if is_damaged else cls(said)

    def settled(self, raised: Callable[[T, T], T]) -> Self:
        """With each damaged telegram laid over the last whole one by `raised(older, newer)`."""
        if not self.damaged:
            return self
        parts = [*filter(None, [self.said]), *self.damaged]
        parts = [part for part in parts if self.outlives_cancel(part.stamp)] or parts
        value = reduce(raised, (part.value for part in parts))
        return type(self)(Stamped(parts[-1].stamp, value), self.cancel)

    @property
    def standing(self) -> Stamped[T] | None:
        """What was said, unless it has been withdrawn."""
        return self.said if self.said and self.outlives_cancel(self.said.stamp) else None

    def outlives_cancel(self, stamp: Stamp) -> bool:
        return self.cancel is None or stamp > self.cancel

    def merge(self, other: Self) -> Self:
        cancel = max(filter(None, (self.cancel, other.cancel)), default=None)
        said = newest_if_any(self.said, other.said)
        damaged = {each.stamp: each for each in (*other.damaged, *self.damaged)}
        since = [damaged[stamp] for stamp in sorted(damaged) if not said or stamp > said.stamp]
        return type(self)(said, cancel, since)


class Listing(Model, Generic[T]):
    """Items by key. A whole list replaces all before it; a damaged one only the items it has."""

    items: dict[str, Stamped[T]]
    whole: Stamped[bool] | None = None
    """The newest whole list or cancel, and whether it was a cancel."""

    @classmethod
    def of(cls, telegram: Telegram, items: dict[str, T], *, is_whole: bool) -> Self:
        stamp = Stamp.of(telegram)
        if telegram.info_type is InfoType.CANCEL:
            return cls({}, Stamped(stamp, True))
        stamped = {key: Stamped(stamp, item) for key, item in items.items()}
        return cls(stamped, Stamped(stamp, False) if is_whole else None)

    @property
    def is_heard(self) -> bool:
        return bool(self.items or self.whole)

    @property
    def is_canceled(self) -> bool:
        return self.whole is not None and self.whole.value

    def get(self, key: str) -> T | None:
        return self.items[key].value if key in self.items else None

    def merge(self, other: Self) -> Self:
        whole = newest_if_any(self.whole, other.whole)
        items = merge_by_key(self.items, other.items, newest)
        if whole:
            items = {key: item for key, item in items.items() if item.stamp >= whole.stamp}
        return type(self)(items, whole)
