"""Pages that stay right while the list changes: a cursor is the sort key of the last item."""

import base64
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Annotated, TypeVar

from fastapi import Depends, Query

from jma_runtime.serving.problems import Problem

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class PageRequest:
    limit: int | None
    after: str | None

    def cut(
        self,
        items: Iterable[T],
        key: Callable[[T], str],
        *,
        descending: bool = False,
        default_limit: int | None = None,
    ) -> tuple[list[T], str | None]:
        """One page in the order of `key`, which must be unique, and the cursor of the next.

        Lists of what is in force take no default limit: a cut list would read as an all-clear.
        """
        keyed = sorted(((key(item), item) for item in items), key=_first, reverse=descending)
        if (after := self.after) is not None:
            keyed = [pair for pair in keyed if (pair[0] < after if descending else pair[0] > after)]
        page = keyed[: self.limit or default_limit]
        more = len(page) < len(keyed)
        cursor = base64.urlsafe_b64encode(page[-1][0].encode()).decode() if more else None
        return [item for _, item in page], cursor


def time_key(time: datetime, unique: str) -> str:
    """A key for `cut` that sorts by time."""
    return f"{time.astimezone(UTC):%Y%m%d%H%M%S} {unique}"


def _first(pair: tuple[str, object]) -> str:
    return pair[0]


async def _read_page(
    limit: Annotated[int | None, Query(ge=1, le=5000, description="Most items to give.")] = None,
    cursor: Annotated[str | None, Query(description="The `next` of the page before.")] = None,
) -> PageRequest:
    try:
        after = base64.b64decode(cursor, b"-_", validate=True).decode() if cursor else None
    except ValueError as error:
        raise Problem(400, "This cursor is not one that `next` gave.") from error
    return PageRequest(limit, after)


Page = Annotated[PageRequest, Depends(_read_page)]
