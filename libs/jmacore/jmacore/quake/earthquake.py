"""When, where and how large: the Earthquake element."""

from datetime import datetime
from unicodedata import normalize

from jmacore.elements.areas import Area
from jmacore.elements.coordinates import Position, read_position
from jmacore.model import Model
from jmacore.node import Node
from jmacore.problems import ProblemCode

_ASSUMED = "仮定震源要素"
_AT_SEA = {"海域": True, "内陸": False}


class EpicenterLandmark(Model):
    """The epicenter as a bearing and distance from a well-known place."""

    code: str | None
    text: str | None
    """Such as 牡鹿半島の東南東１３０ｋｍ付近."""
    direction: str | None
    """From the landmark, as one of 16 compass points in Japanese."""
    distance_km: float | None
    """From the landmark to the epicenter."""


class HypocenterAccuracy(Model):
    """How an early warning's estimate was made. The ranks are JMA's codes; `0` is unknown."""

    epicenter_rank: str | None
    """`1` one station, a threshold or an assumption; `2` two stations; `3` three or four; `4` five
    or more; `5` and `6` NIED's Hi-net, with up to four and with more; `7` and `8` JMA's EPOS,
    outside and inside the network."""
    epicenter_rank2: str | None
    """`9`: the hypocenter and magnitude will not change again, though more reports may follow."""
    depth_rank: str | None
    """As `epicenter_rank`."""
    magnitude_rank: str | None
    """`2` Hi-net; `3` P waves; `4` P waves and whole records; `5` whole records; `6` EPOS; `8` a
    threshold or an assumption."""
    magnitude_stations: int | None
    """How many stations gave the magnitude: 5 is five or more, and 0 is unknown."""


class Hypocenter(Model, kw_only=True):
    """Where a quake began. Coordinates are decimal degrees, north and east positive."""

    name: str | None
    """The epicenter's region, such as 三陸沖."""
    code: str | None
    latitude: float | None
    longitude: float | None
    depth_km: float | None
    """Positive downward. 0 is ごく浅い (very shallow), and null is unknown."""
    depth_is_lower_bound: bool
    """JMA says "this deep or more"."""
    assumed: bool
    """An early warning's placeholder, 10 km under a station that shook. It is no hypocenter."""
    text: str | None
    """The position and depth in JMA's words."""
    positions: list[Position]
    """Each notation given, with its datum. The fields above are from the most precise."""
    detailed_region: Area | None
    """A finer name, for a quake abroad."""
    short_region: Area | None
    """The shorter name used in early warnings."""
    landmark: EpicenterLandmark | None
    at_sea: bool | None
    """Whether the epicenter is offshore; only early warnings say."""
    land_or_sea: str | None
    """`at_sea` in JMA's words."""
    source: str | None
    """The foreign agency that located the quake, such as ＰＴＷＣ."""
    accuracy: HypocenterAccuracy | None


class Magnitude(Model, kw_only=True):
    """A quake's magnitude. With no `value` it is unknown or in words: it is never zero."""

    value: float | None
    """Null when unknown, and also when `over_8`."""
    text: str | None
    """In JMA's words: Ｍ６．６, Ｍ不明 or Ｍ８を超える巨大地震."""
    over_8: bool
    """A giant quake, whose magnitude cannot be measured yet."""
    assumed: bool
    """An early warning's placeholder of 1.0. It is no magnitude."""
    scale: str | None
    """`Mj` for JMA's own magnitude, `M` for another."""
    condition: str | None
    """不明 whenever there is no value."""


class Earthquake(Model, kw_only=True):
    """When and where a quake began, and how large it was."""

    origin_time: datetime | None
    """When the rupture began. Null in an early warning of strong shaking alone."""
    arrival_time: datetime | None
    """When a station first detected it, which can be a minute later than `origin_time`. This is
    the time that JMA's headlines and bulletins print."""
    hypocenter: Hypocenter
    magnitude: Magnitude
    condition: str | None
    """仮定震源要素 when the hypocenter and magnitude are assumed."""


def read_earthquake(node: Node, *, early: bool = False) -> Earthquake:
    """`early` is for early warnings, which may report strong shaking at one station alone."""
    condition = node.text("Condition")
    assumed = node.lookup({_ASSUMED: True}, condition, False, "Condition")
    magnitude = _read_magnitude(node.child("Magnitude", required=True), assumed)
    shaking_alone = early and magnitude.value is None and not node.has("OriginTime")
    return Earthquake(
        origin_time=node.time("OriginTime", required=not shaking_alone),
        arrival_time=node.time("ArrivalTime", required=True),
        hypocenter=_read_hypocenter(
            node.child("Hypocenter", required=True), assumed or shaking_alone
        ),
        magnitude=magnitude,
        condition=condition,
    )


def read_early_earthquake(node: Node) -> Earthquake:
    return read_earthquake(node, early=True)


def _read_magnitude(node: Node, assumed: bool) -> Magnitude:
    text = node.attribute("description")
    return Magnitude(
        value=node.number(required=True),
        text=text,
        over_8="M8を超える" in normalize("NFKC", text or ""),
        assumed=assumed,
        scale=node.attribute("type"),
        condition=node.attribute("condition"),
    )


def _read_hypocenter(node: Node, assumed: bool) -> Hypocenter:
    area = node.child("Area", required=True)
    positions = area.each("Coordinate", _read_coordinate, required=True)
    best = max(positions, key=_precision, default=Position(None, None))
    land_or_sea = area.text("LandOrSea")
    return Hypocenter(
        name=area.text("Name", required=True),
        code=area.text("Code", required=True),
        latitude=best.latitude,
        longitude=best.longitude,
        # Subtracted, since negating an altitude of 0 gives -0.0.
        depth_km=None if best.altitude_m is None else 0 - best.altitude_m / 1000,
        depth_is_lower_bound="以上" in (best.text or ""),
        assumed=assumed,
        text=best.text,
        positions=positions,
        detailed_region=_read_region(area, "DetailedCode", "DetailedName"),
        short_region=_read_region(area, "ReduceCode", "ReduceName"),
        landmark=_read_landmark(area),
        at_sea=area.lookup(_AT_SEA, land_or_sea, None, "LandOrSea"),
        land_or_sea=land_or_sea,
        source=node.text("Source"),
        accuracy=node.one("Accuracy", _read_accuracy),
    )


def _read_coordinate(node: Node) -> Position:
    position = read_position(node)
    if node.text() is None and "不明" not in (position.text or ""):
        node.report(ProblemCode.MISSING)
    return position


def _precision(position: Position) -> tuple[bool, bool]:
    return position.latitude is not None, "度分" in (position.label or "")


def _read_region(area: Node, code: str, name: str) -> Area | None:
    return Area(area.text(code), area.text(name)) if area.has(code) or area.has(name) else None


def _read_landmark(area: Node) -> EpicenterLandmark | None:
    parts = (
        area.text("MarkCode"),
        area.text("NameFromMark"),
        area.text("Direction"),
        area.one("Distance", _read_kilometers),
    )
    return EpicenterLandmark(*parts) if any(parts) else None


def _read_kilometers(node: Node) -> float | None:
    return node.number() if node.expect("unit", "km") else None


def _read_rank(accuracy: Node) -> str | None:
    """The element's own text is always NaN."""
    if accuracy.number() is not None:
        accuracy.report(ProblemCode.UNKNOWN_VALUE, "", accuracy.text())
    return accuracy.attribute("rank", required=True)


def _read_accuracy(node: Node) -> HypocenterAccuracy:
    epicenter = node.child("Epicenter", required=True)
    return HypocenterAccuracy(
        _read_rank(epicenter),
        epicenter.attribute("rank2"),
        node.one("Depth", _read_rank, required=True),
        node.one("MagnitudeCalculation", _read_rank, required=True),
        node.integer("NumberOfMagnitudeCalculation", required=True),
    )
