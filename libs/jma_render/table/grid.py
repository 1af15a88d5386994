"""The table's columns, rows and cells, whatever they are drawn on."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from jma_render import marks
from jma_render.errors import FormError
from jma_render.table import symbols
from jma_render.wording import UNKNOWN, stem
from jmacore.alerts import severity as scale
from jmacore.alerts.severity import Severity, gravest
from jmacore.event import Event
from jmacore.geography import MUNICIPALITIES, Municipality, city_of
from jmacore.weather.warning_areas import AreaWarning, LayeredWarnings, WarnedArea, WarnedAreaChange
from jmacore.weather.warning_kinds import KINDS_BY_CODE, WeatherClass, WeatherPhenomenon

_CLASSES = (WeatherClass.DANGER, WeatherClass.WARNING, WeatherClass.ADVISORY, WeatherClass.UNKNOWN)
_PHENOMENA = [
    WeatherPhenomenon(name)
    for name in (
        *("rain", "landslide", "flood", "wind", "snowstorm", "snow", "waves", "storm-surge"),
        *("thunder", "snowmelt", "fog", "dry-air", "avalanche", "cold", "frost", "icing"),
        *("snow-accretion", "other", "unknown"),
    )
]
_NAMES = {(kind.class_.value, kind.phenomenon): stem(kind.name) for kind in KINDS_BY_CODE.values()}


class Column(NamedTuple):
    class_: WeatherClass
    """An emergency warning shares the column of its warning."""
    phenomenon: WeatherPhenomenon
    name: str


class Cell(NamedTuple):
    symbol: str
    severity: Severity | None
    """None when it is lifted."""
    condition: str | None
    words: str


class Row(NamedTuple):
    name: str
    depth: int
    changed: bool
    cells: dict[Column, Cell] | None
    """None for a wider area, which only heads its municipalities."""
    complete: bool = True

    @property
    def severity(self) -> Severity | None:
        return gravest(cell.severity for cell in (self.cells or {}).values())


class WarningTable(NamedTuple):
    columns: list[Column]
    used: set[Column]
    """The columns to keep where there is little room."""
    rows: list[Row]
    legend: dict[str, str]


def warning_table(event: Event) -> WarningTable:
    if not isinstance(event, LayeredWarnings):
        raise FormError(f"table needs weather warnings (VPWW or VPWS50), and this is {event.type}")
    rows = [] if marks.is_cancelled(event) else list(_rows(event))
    used = {column for row in rows for column in row.cells or ()}
    standing = {
        Column(kind.class_, kind.phenomenon, stem(kind.name))
        for kind in KINDS_BY_CODE.values()
        if kind.phenomenon in event.phenomena
        and kind.phenomenon is not WeatherPhenomenon.OTHER
        and kind.class_ in _standing_classes(event)
    }
    columns = sorted(
        standing | used,
        key=lambda each: (
            _CLASSES.index(each.class_),
            _PHENOMENA.index(each.phenomenon),
            each.name,
        ),
    )
    legend = dict(symbols.LEGEND)
    if any(column.class_ is WeatherClass.DANGER for column in columns):
        legend |= symbols.DANGER_LEGEND
    if not all(row.complete for row in rows):
        legend |= symbols.UNREAD_LEGEND
    return WarningTable(columns, used or set(columns), rows, legend)


def by_class(columns: Sequence[Column]) -> list[tuple[WeatherClass, list[Column]]]:
    return [(class_, list(group)) for class_, group in groupby(columns, lambda c: c.class_)]


def _standing_classes(event: LayeredWarnings) -> tuple[WeatherClass, ...]:
    older = (WeatherClass.WARNING, WeatherClass.ADVISORY)
    return older if WeatherPhenomenon.FLOOD in event.phenomena else (WeatherClass.DANGER, *older)


def _rows(event: LayeredWarnings) -> Iterator[Row]:
    """A telegram does not say which municipality lies where, so JMA's code table is asked."""
    layers = [event.subdivisions, event.districts]
    if len(event.forecast_areas) > 1:
        layers.insert(0, event.forecast_areas)
    wider = [{area.code: (n, area) for n, area in enumerate(layer)} for layer in layers]

    def heads(area: WarnedArea) -> list[tuple[int, WarnedArea]]:
        place = _place(area.code or "")
        codes = (place.forecast_area, place.subdivision, place.district) if place else ()
        # Each layer is matched with its own code, from the narrowest up.
        pairs = zip(reversed(wider), reversed(codes), strict=False)
        return [known[code] for known, code in pairs if code and code in known][::-1]

    placed = [(heads(area), area) for area in event.municipalities]
    placed.sort(key=lambda each: (not each[0], [(a.code or "", n) for n, a in each[0]]))
    above: list[WarnedArea] = []
    for found, area in placed:
        # One code may stand for a subdivision and for its only district.
        path = list({(each.code, each.name): each for _, each in found}.values())
        for depth, head in enumerate(path):
            if [each.code for each in above[: depth + 1]] != [e.code for e in path[: depth + 1]]:
                yield Row(head.name or UNKNOWN, depth, _changed(head), None)
        if above and not path:
            yield Row("その他の市町村等", 0, False, None)
        above = path
        yield _row(area, len(path) or (1 if placed[0][0] else 0))
    others = {
        "高潮予報区間": [section.area for section in event.surge_sections],
        "その他の区域": event.other_areas,
        "府県予報区等": [] if event.municipalities else event.forecast_areas,
    }
    for heading, areas in others.items():
        if areas:
            yield Row(heading, 0, False, None)
            yield from (_row(area, 1) for area in areas)


def _place(code: str) -> Municipality | None:
    """For a city that has since been split or joined, what it is now."""
    found = (MUNICIPALITIES.get(each) for each in (code, city_of(code)))
    return next(filter(None, found), None)


def _row(area: WarnedArea, depth: int) -> Row:
    # What is in force comes last, so that a 解除 in the same column cannot hide it.
    warnings = sorted(area.warnings, key=lambda each: (each.in_force, each.rank))
    cells = {_column(warning): _cell(warning) for warning in warnings}
    return Row(area.name or area.code or UNKNOWN, depth, _changed(area), cells, area.complete)


def _changed(area: WarnedArea) -> bool:
    return area.change not in (None, WarnedAreaChange.NONE)


def _column(warning: AreaWarning) -> Column:
    class_ = warning.class_
    if class_ is WeatherClass.EMERGENCY:
        class_ = WeatherClass.WARNING
    name = _NAMES.get((class_.value, warning.phenomenon)) or warning.name or warning.code
    return Column(class_, warning.phenomenon, name or UNKNOWN)


def _cell(warning: AreaWarning) -> Cell:
    upgrade = symbols.UPGRADE if warning.upgrades and warning.in_force else ""
    words = (warning.name, warning.status_text, *(each.text for each in warning.upgrades))
    return Cell(
        symbols.symbol_of(warning) + upgrade,
        scale.of_weather(warning) if warning.in_force else None,
        warning.condition if warning.in_force else None,
        "　".join(filter(None, words)),
    )
