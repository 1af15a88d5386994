"""Wind, weather, visibility, waves and ice at sea, as warnings and forecasts give them."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from jmacore.elements.areas import Area, read_area
from jmacore.elements.measures import (
    Measure,
    Note,
    Term,
    read_measure,
    read_note,
    read_term,
    value_in,
)
from jmacore.elements.outlook import Course, Outlook, Phase, read_outlook
from jmacore.elements.times import Period
from jmacore.model import Model
from jmacore.node import Node

T = TypeVar("T")

KNOTS = "ノット"


class SeaWind(Model):
    directions: list[Term]
    """Where it blows from. Two mean one or the other."""
    knots: float | None
    """Null when `speeds` gives a trend in words, such as 次第に強まる."""
    meters_per_second: float | None
    """JMA's own figure, rounded apart from the knots."""
    speeds: list[Measure]
    """Each speed as JMA gives it."""


class SeaVisibility(Model):
    nautical_miles: float | None
    """The first of `distances` in this unit; it may be an upper bound (以下)."""
    km: float | None
    distances: list[Measure]
    """Each distance as JMA gives it. A trend such as 次第に良くなる has no value."""


class SeaWaves(Model):
    meters: float | None
    """Null when `heights` gives words, such as 予報なし over sea ice."""
    heights: list[Measure]
    """Each height of waves or swell as JMA gives it."""


class SeaWords(Model):
    """Weather, icing or sea ice, which JMA gives in words."""

    terms: list[Term]


class SeaConditions(Model):
    """What is expected in a sea area. An element that JMA leaves out is null."""

    topics: list[str]
    """JMA's names for the elements given, such as 風 and 濃霧."""
    wind: Outlook[SeaWind] | None = None
    weather: Outlook[SeaWords] | None = None
    visibility: Outlook[SeaVisibility] | None = None
    waves: Outlook[SeaWaves] | None = None
    icing: Outlook[SeaWords] | None = None
    """Ice forming on ships: 弱い, 並 or 強い."""
    sea_ice: Outlook[SeaWords] | None = None
    notes: list[Note] = []  # noqa: RUF012 - msgspec copies an empty default


class SeaForecast(Model):
    """The forecast for one sea area and period."""

    area: Area | None
    period: Period
    conditions: SeaConditions


def read_sea_forecast(item: Node, period: Period) -> SeaForecast:
    conditions = read_conditions(item.children("Kind", required=True))
    return SeaForecast(item.one("Area", read_area, required=True), period, conditions)


def read_conditions(kinds: Iterable[Node]) -> SeaConditions:
    topics: list[str] = []
    notes: list[Note] = []
    wind = weather = visibility = waves = icing = sea_ice = None
    for kind in kinds:
        for part in kind.children("Property"):
            if topic := part.text("Type", required=True):
                topics.append(topic)
            wind = _extend(wind, part, "WindPart", read_sea_wind)
            weather = _extend(weather, part, "WeatherPart", _read_weather)
            visibility = _extend(visibility, part, "VisibilityPart", _read_visibility)
            waves = _extend(waves, part, "WaveHeightPart", _read_waves)
            icing = _extend(icing, part, "IcingPart", _read_icing)
            sea_ice = _extend(sea_ice, part, "SeaIcePart", _read_sea_ice)
            notes += part.each("Text", read_note)
    return SeaConditions(topics, wind, weather, visibility, waves, icing, sea_ice, notes)


def read_sea_wind(node: Node) -> SeaWind | None:
    directions, speeds = node.each("WindDirection", read_term), node.each("WindSpeed", read_measure)
    if not (directions or speeds):
        return None
    return SeaWind(directions, value_in(speeds, KNOTS), value_in(speeds, "m/s"), speeds)


def _extend(
    known: Outlook[T] | None, parent: Node, name: str, read: Callable[[Node], T | None]
) -> Outlook[T] | None:
    if not parent.has(name):
        return known
    outlook = read_outlook(parent.child(name), read)
    sentence, phases = outlook.sentence, outlook.phases
    # Regional telegrams wrap the whole area's sentence in a SubArea with no name.
    if sentence is None and phases and _is_bare_sentence(phases[0]):
        sentence, phases = phases[0].sentence, phases[1:]
    if known is None:
        return Outlook(sentence, phases)
    sentence = "\n".join(filter(None, (known.sentence, sentence))) or None
    return Outlook(sentence, known.phases + phases)


def _is_bare_sentence(phase: Phase[T]) -> bool:
    return phase == Phase(Course.BASE, None, None, None, None, phase.sentence, None, None)


def _read_visibility(node: Node) -> SeaVisibility | None:
    found = node.each("Visibility", read_measure)
    return SeaVisibility(value_in(found, "海里"), value_in(found, "km"), found) if found else None


def _read_waves(node: Node) -> SeaWaves | None:
    heights = node.each("WaveHeight", read_measure)
    return SeaWaves(value_in(heights, "m"), heights) if heights else None


def _words(name: str) -> Callable[[Node], SeaWords | None]:
    return lambda node: SeaWords(node.each(name, read_term)) if node.has(name) else None


_read_weather, _read_icing, _read_sea_ice = _words("Weather"), _words("Icing"), _words("SeaIce")
