"""What was observed of an eruption: its plumes, and the wind above the crater."""

from jmacore.elements.measures import Measure, read_measure, read_term
from jmacore.elements.shapes import BEARINGS
from jmacore.elements.times import Moment, read_moment
from jmacore.model import Model
from jmacore.node import Node
from jmacore.volcano.eruptions import EruptionTime, read_eruption_time

_NO_BEARING = ("直上", "流向不明", "噴煙なし", "火口近傍", "方向不定", "不明")
_DIRECTIONS: dict[str, float | None] = {**BEARINGS, **dict.fromkeys(_NO_BEARING)}


class PlumeDrift(Model):
    """Where a plume, ash or stones are carried."""

    bearing_deg: float | None
    """Toward, clockwise from north. Null when `name` is no compass point."""
    name: str | None
    """A compass point, or 直上 (straight up), 火口近傍 (near the crater), 方向不定 (variable),
    流向不明 (unknown), 噴煙なし (no plume)."""
    condition: str | None
    text: str | None
    """In JMA's words, which may name a place on the way."""


class Plume(Model):
    """A volcano's plume."""

    height_above_crater: Measure | None
    """In meters; above the sea for a submarine volcano. `condition` may make it a lower bound."""
    height_above_sea: Measure | None
    """In feet."""
    drift: PlumeDrift | None
    comment: str | None


class CraterWindLayer(Model):
    """The wind at one height above a crater."""

    altitude: Measure | None
    """In feet above sea level."""
    direction: Measure | None
    """Where the wind comes from, in degrees from true north."""
    speed: Measure | None
    """In knots."""
    representative: bool
    """One of the heights that JMA has chosen as typical for this volcano."""
    text: str | None
    """In aviation's notation, such as `FL050 060/15`."""


class CraterWind(Model):
    """The forecast wind straight above the crater."""

    time: Moment | None
    layers: list[CraterWindLayer]


class VolcanoSighting(Model):
    """What was observed of an eruption."""

    time: EruptionTime | None
    colored_plume: Plume | None
    """A plume that carries ash."""
    white_plume: Plume | None
    wind: CraterWind | None
    other: str | None
    """Tremor, air shocks, flying rocks and the like, in JMA's words."""
    appendix: str | None


def read_sighting(node: Node) -> VolcanoSighting:
    return VolcanoSighting(
        node.one("EventTime", read_eruption_time),
        node.one("ColorPlume", _read_plume),
        node.one("WhitePlume", _read_plume),
        node.one("WindAboveCrater", _read_wind),
        node.text("OtherObservation"),
        node.text("Appendix"),
    )


def read_drift(node: Node) -> PlumeDrift:
    node.expect("unit", "漢字")
    term = read_term(node)
    bearing = node.lookup(_DIRECTIONS, term.value, None)
    return PlumeDrift(bearing, term.value, term.condition, term.text)


def _read_plume(node: Node) -> Plume:
    return Plume(
        node.one("PlumeHeightAboveCrater", read_measure),
        node.one("PlumeHeightAboveSeaLevel", read_measure),
        node.one("PlumeDirection", read_drift),
        node.text("PlumeComment"),
    )


def _read_wind(node: Node) -> CraterWind:
    return CraterWind(
        node.one("DateTime", read_moment, required=True),
        node.each("WindAboveCraterElements", _read_layer),
    )


def _read_layer(node: Node) -> CraterWindLayer:
    node.expect("heightProperty", "代表高度")
    return CraterWindLayer(
        node.one("WindHeightAboveSeaLevel", read_measure, required=True),
        node.one("WindDegree", read_measure, required=True),
        node.one("WindSpeed", read_measure, required=True),
        node.attribute("heightProperty") == "代表高度",
        node.attribute("description"),
    )
