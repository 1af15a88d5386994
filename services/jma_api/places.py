"""From the code that a user gives to the entries of a view that is keyed by municipality."""

from collections.abc import Mapping
from typing import Annotated, TypeVar

from fastapi import Path

from jma_api.answers import ViewReader
from jma_runtime.serving.problems import Problem
from jmacore.elements.areas import Area
from jmacore.geography import MUNICIPALITIES, jma_code, resolve_area
from jmacore.state import State
from jmacore.trust.question import same_ground

S = TypeVar("S", bound=State)

AreaCode = Annotated[
    str,
    Path(
        description="JMA's 7-digit municipality code, or a 5- or 6-digit local government code.",
        examples=["1310100"],
    ),
]


def entries_for(views: ViewReader, state_type: type[S], area: str) -> dict[str, S]:
    """The entries that share ground with `area`: itself, its parts, or the city that it is in."""
    code = jma_code(area)
    if code is None:
        return {}
    keys = {code, *same_ground(code), *_unlisted_parts(views, state_type, code)}
    found = ((key, views.entry(state_type, key)) for key in sorted(keys))
    return {key: state for key, state in found if state is not None}


def place_asked(area: str, names: Mapping[str, str | None]) -> Area:
    """The place that a code stands for, given the names of the entries found for it."""
    code = jma_code(area) or area
    listed = MUNICIPALITIES.get(code)
    return Area(code, names.get(code) or (listed.name if listed else None))


def never_seen(area: str) -> Problem:
    if jma_code(area) is None:
        return Problem(
            404,
            f"{area!r} is not a 7-digit JMA code, nor a 5- or 6-digit local government code. "
            "Find a code with /v1/areas?q=.",
        )
    return Problem(
        404,
        f"No telegram of this kind has named the area {area}, which does not mean that nothing is "
        "in force there. /v1/areas lists the areas seen.",
    )


def _unlisted_parts(views: ViewReader, state_type: type[State], code: str) -> list[str]:
    """Parts that JMA split off after our table was made. A code that has an entry has none."""
    if views.entry(state_type, code) is not None:
        return []
    return resolve_area(code, views.derived(state_type, _unlisted))


def _unlisted(entries: Mapping[str, State]) -> set[str]:
    return entries.keys() - MUNICIPALITIES.keys()
