"""The areas and stations that forecasts are issued for, and how they nest."""

from collections.abc import Iterable, Mapping
from functools import cache

from jmacore.elements.areas import Area
from jmacore.geography import MUNICIPALITIES, municipalities_in
from jmacore.tables import read_rows

_ROWS = read_rows("forecast/areas.tsv")

AREA_NAMES: Mapping[str, str] = {row[0]: row[1] for row in _ROWS}
"""Forecast areas (府県予報区), subdivisions, and the unions of them that weekly forecasts use."""
STATION_SUBDIVISIONS: Mapping[str, str] = {
    station: row[0] for row in _ROWS for cell in row[2:] for station in cell.split()
}


def forecast_areas_of(code: str | None) -> tuple[str, ...]:
    """The forecast areas that a 6-digit area lies in: one, but two for 014000 and 460000."""
    return _forecast_areas(code) if code and municipalities_in(code) else ()


def first_forecast_area(codes: Iterable[str | None]) -> str | None:
    return next((area for code in codes for area in forecast_areas_of(code)), None)


def area_in_heading(heading: str | None) -> Area | None:
    """The forecast area that a title such as 埼玉県熱中症警戒アラート starts with."""
    for name, code in _heading_names():
        if heading and heading.startswith(name):
            return Area(code, AREA_NAMES[code])
    return None


@cache
def _forecast_areas(code: str) -> tuple[str, ...]:
    return tuple(sorted({MUNICIPALITIES[town].forecast_area for town in municipalities_in(code)}))


@cache
def _heading_names() -> list[tuple[str, str]]:
    codes = {place.forecast_area for place in MUNICIPALITIES.values()} | {"014000", "460000"}
    names = [(AREA_NAMES[code], code) for code in codes]
    # JMA spells Kagoshima's mainland both ways.
    names.append(("鹿児島県（奄美地方を除く）", "460100"))
    return sorted(names, key=lambda pair: -len(pair[0]))
