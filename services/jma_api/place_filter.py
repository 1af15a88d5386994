"""The `area` and `prefecture` parameters of views whose entries name municipalities."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Query

from jma_runtime.serving.problems import Problem
from jmacore import geography
from jmacore.trust import Question
from jmacore.trust.question import same_ground


@dataclass(frozen=True, slots=True)
class PlaceFilter:
    area: str | None
    """A 7-digit JMA code."""
    prefecture: str | None
    """The area's own, when there is an area."""

    @property
    def question(self) -> Question:
        if self.area:
            return Question(towns=[self.area])
        return Question(prefectures=[self.prefecture] if self.prefecture else ())

    def admits(self, municipalities: Collection[str], prefectures: Collection[str] = ()) -> bool:
        """What does not say where it applies may apply here, and is admitted."""
        if self.area and municipalities:
            return bool(geography.resolve_area(self.area, municipalities))
        known = {*prefectures, *map(geography.prefecture_of, municipalities)}
        return self.prefecture is None or not known or self.prefecture in known


def known_prefecture(text: str) -> str:
    if code := geography.find_prefecture(text):
        return code
    raise Problem(400, "`prefecture` is a code from 01 to 47, or a prefecture's name.")


def known_municipality(text: str) -> str:
    code = geography.jma_code(text)
    if code is None:
        raise Problem(
            400, "`area` is a 7-digit JMA code, or a 5- or 6-digit local government code."
        )
    # An empty list for a mistyped code would read as an all-clear.
    if not same_ground(code):
        raise Problem(404, f"No municipality has the code {code}. /v1/areas?q= finds codes.")
    return code


async def _read_place(
    area: Annotated[
        str | None,
        Query(description="A municipality: JMA's 7-digit code, or its 5- or 6-digit local code."),
    ] = None,
    prefecture: Annotated[
        str | None, Query(description="A prefecture's code or name: 13, 東京都 or Tokyo.")
    ] = None,
) -> PlaceFilter:
    prefecture_code = None if prefecture is None else known_prefecture(prefecture)
    if area is None:
        return PlaceFilter(None, prefecture_code)
    code = known_municipality(area)
    if prefecture_code not in (None, geography.prefecture_of(code)):
        raise Problem(400, f"Area {code} is not in prefecture {prefecture_code}.")
    return PlaceFilter(code, geography.prefecture_of(code))


Place = Annotated[PlaceFilter, Depends(_read_place)]
