"""The bases of every public struct and enum."""

from collections.abc import Iterator
from enum import StrEnum
from typing import TYPE_CHECKING, Self, TypeVar

import msgspec

T = TypeVar("T")

if TYPE_CHECKING:
    # msgspec's subclasses inherit `frozen`; type checkers would ask each one to repeat it.
    class Model(msgspec.Struct): ...

else:

    class Model(msgspec.Struct, frozen=True, gc=False):
        """An immutable value. Models form trees, so the cycle collector need not track them."""


class OpenEnum(StrEnum):
    """An enum with an `UNKNOWN` member, which stands for values newer than this library."""

    @classmethod
    def _missing_(cls, value: object) -> Self:
        return cls["UNKNOWN"]


def descendants(cls: type[T]) -> Iterator[type[T]]:
    """The subclasses that have been imported, at any depth."""
    for child in cls.__subclasses__():
        yield child
        yield from descendants(child)
