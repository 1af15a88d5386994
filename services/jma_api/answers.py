"""What a view's route reads from, and the envelope that it answers in."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from datetime import UTC, datetime
from typing import Annotated, Generic, Literal, TypeVar

import msgspec
from fastapi import Depends, Request, Response

from jma_api.context import Holdings, holdings_of
from jma_api.mirror import Mirror
from jma_api.strict import unknown_parameters
from jmacore.model import Model
from jmacore.state import State
from jmacore.trust import Question, Standing, judge

S = TypeVar("S", bound=State)
T = TypeVar("T")

_EVERYTHING = Question()
_encode = msgspec.json.Encoder().encode


class Answer(Model, Generic[T]):
    data: T
    as_of: datetime | None
    """When the view was last known to be in step with its sources; null for never."""
    stale: bool
    """A source or the pipeline is silent or behind, or no source carries the view."""
    missing: list[str]
    """What the answer cannot speak for, such as `view:eew`, `prefecture:13`, `phenomenon:rain`."""
    mode: Literal["live", "replay"]
    position: str
    """Resumes the changes from this answer, with no gap."""
    next: str | None = None
    """When a list has more: pass it as `cursor`."""
    ignored: list[str] = []  # noqa: RUF012
    """Query parameters that the route does not know. They narrowed nothing."""


def standing_of(
    holdings: Holdings, state_types: Iterable[type[State]], about: Question = _EVERYTHING
) -> Standing:
    views = {each: holdings.mirror.stored(each) for each in state_types}
    return judge(holdings.evidence(), about, views, datetime.now(UTC))


class ViewReader:
    """One request's reading of the views.

    Routes are `async def` and never await, so that what they read is all of one position.
    """

    def __init__(self, request: Request) -> None:
        self._request = request
        self._holdings = holdings_of(request)
        self._mirror: Mirror = self._holdings.mirror
        self.now = self._holdings.now()

    def entry(self, state_type: type[S], key: str) -> S | None:
        state = self._mirror.stored(state_type).get(key)
        return None if state is None else state.at(self.now)

    def entries(self, state_type: type[S]) -> dict[str, S]:
        """Every entry in force, in the order of their keys."""
        stored, now = self._mirror.stored(state_type), self.now
        aged = ((key, stored[key].at(now)) for key in self.derived(state_type, _sorted_keys))
        return {key: state for key, state in aged if state is not None}

    def derived(self, state_type: type[S], build: Callable[[Mapping[str, S]], T]) -> T:
        """An index over a view, built once for each change. `build` must be a plain function."""
        return self._mirror.derived(state_type, build)

    def standing(self, *state_types: type[State], about: Question = _EVERYTHING) -> Standing:
        return standing_of(self._holdings, state_types, about)

    def answer(
        self,
        data: object,
        *state_types: type[State],
        about: Question = _EVERYTHING,
        next: str | None = None,
    ) -> Response:
        """`state_types` are the views that the answer rests on."""
        standing = self.standing(*state_types, about=about)
        answer = Answer(
            msgspec.Raw(encoded := _encode(data)),
            standing.as_of,
            standing.stale,
            list(standing.missing),
            self._holdings.mode,
            self._holdings.position,
            next,
            unknown_parameters(self._request),
        )
        # Weak, since `as_of` and `position` move on while the meaning stays.
        digest = hashlib.blake2b(encoded, digest_size=12)
        digest.update(_encode((answer.stale, answer.missing, answer.mode, next)))
        headers = {"ETag": f'W/"{digest.hexdigest()}"', "Cache-Control": "no-cache"}
        if digest.hexdigest() in self._request.headers.get("if-none-match", ""):
            return Response(status_code=304, headers=headers)
        return Response(_encode(answer), media_type="application/json", headers=headers)


def _sorted_keys(entries: Mapping[str, State]) -> list[str]:
    return sorted(entries)


async def _read_views(request: Request) -> ViewReader:
    return ViewReader(request)


Views = Annotated[ViewReader, Depends(_read_views)]
