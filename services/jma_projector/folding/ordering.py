"""Which of two telegrams is the newer, decided the same way whichever came first."""

from collections.abc import Callable, Mapping
from datetime import datetime
from typing import Generic, TypeVar

from jmacore.model import Model
from jmacore.telegram import InfoType, Telegram

T = TypeVar("T")

_INFO_TYPE_RANKS = {InfoType.CORRECTION: 1, InfoType.CANCEL: 2}


class Stamp(Model, order=True, array_like=True):
    """A telegram's place in its series. Ties in time are common, so the order is made total."""

    sent_at: datetime
    serial: int
    info_type_rank: int
    telegram_id: str
    code: str
    """One XML can arrive under two codes, as the twin formats do."""

    @classmethod
    def of(cls, telegram: Telegram) -> "Stamp":
        return cls(
            telegram.sent_at,
            telegram.serial_number,
            _INFO_TYPE_RANKS.get(telegram.info_type, 0),
            telegram.id,
            telegram.code,
        )


class Stamped(Model, Generic[T], array_like=True):
    """A fact, with the telegram that stated it."""

    stamp: Stamp
    value: T


def newest(left: Stamped[T], right: Stamped[T]) -> Stamped[T]:
    return right if right.stamp > left.stamp else left


def newest_if_any(left: Stamped[T] | None, right: Stamped[T] | None) -> Stamped[T] | None:
    return newest(left, right) if left and right else left or right


def merge_by_key(
    left: Mapping[str, T], right: Mapping[str, T], merge: Callable[[T, T], T]
) -> dict[str, T]:
    """The union, with `merge` deciding the keys that both have."""
    merged = dict(left)
    for key, value in right.items():
        merged[key] = merge(merged[key], value) if key in merged else value
    return merged
