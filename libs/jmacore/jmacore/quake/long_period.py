"""Observed long-period ground motion, which sways tall buildings: VXSE62."""

from jmacore.event import Envelope, has_content
from jmacore.model import Model
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.quake.base import (
    SeismicCodeTable,
    SeismicEvent,
    read_code_tables,
    read_seismic,
)
from jmacore.quake.earthquake import Earthquake, read_earthquake
from jmacore.quake.revision import SeismicRevision, read_revision
from jmacore.quake.scales import (
    INTENSITIES,
    Intensity,
    LongPeriodClass,
    read_intensity,
    read_long_period_class,
)

_BANDS = {str(seconds): seconds for seconds in range(1, 10)}


class LongPeriodBand(Model):
    """The motion at periods of about one length."""

    period_s: int | None
    """The band's whole seconds: 2 is from 2 s to under 3 s."""
    long_period_class: LongPeriodClass | None
    velocity_cm_s: float | None
    """The peak of the absolute velocity response spectrum (Sva) in the band."""


class LongPeriodStation(Model):
    code: str | None
    name: str | None
    intensity: Intensity | None
    intensity_text: str | None
    """JMA's words, when they are not just the intensity's label."""
    long_period_class: LongPeriodClass
    velocity_cm_s: float | None
    """The peak of the absolute velocity response spectrum (Sva) from 1.6 s to 7.8 s."""
    bands: list[LongPeriodBand]
    revision: SeismicRevision | None


class LongPeriodRegion(Model):
    code: str | None
    name: str | None
    max_intensity: Intensity | None
    max_long_period_class: LongPeriodClass
    revision: SeismicRevision | None
    stations: list[LongPeriodStation]


class LongPeriodPrefecture(Model):
    code: str | None
    name: str | None
    max_intensity: Intensity | None
    max_long_period_class: LongPeriodClass
    revision: SeismicRevision | None
    regions: list[LongPeriodRegion]


class LongPeriodReport(SeismicEvent, tag="quake.long-period", kw_only=True):
    """Where long-period motion was observed. It is no map of intensity: other areas shook too."""

    earthquake: Earthquake | None
    max_intensity: Intensity | None
    max_long_period_class: LongPeriodClass | None
    category: str | None
    """`1` and `2`: the highest class is 2 or less. `3` and `4`: it is 3 or more. The even ones
    say that some region so swayed had an intensity of only 4 or less."""
    prefectures: list[LongPeriodPrefecture]
    code_tables: list[SeismicCodeTable]


def decode(body: Node, envelope: Envelope) -> LongPeriodReport:
    required = has_content(envelope)
    observation = body.child("Intensity", required=required).child("Observation", required=True)
    prefectures = observation.each("Pref", _read_prefecture, required=True)
    return LongPeriodReport(
        **read_seismic(body, envelope),
        earthquake=body.one("Earthquake", read_earthquake, required=required),
        max_intensity=read_intensity(observation, "MaxInt", required=True),
        max_long_period_class=_read_highest_class(observation, prefectures),
        category=observation.text("LgCategory", required=True),
        prefectures=prefectures,
        code_tables=read_code_tables(observation),
    )


def _read_highest_class(
    node: Node, prefectures: list[LongPeriodPrefecture]
) -> LongPeriodClass | None:
    """The overall class, or that of a region where it is higher."""
    given = node.one("MaxLgInt", read_long_period_class, required=True)
    classes = (region.max_long_period_class for each in prefectures for region in each.regions)
    highest = max(classes, key=lambda each: each.rank, default=None)
    if given is None or highest is None or given is highest:
        return given or highest
    if LongPeriodClass.UNKNOWN not in (given, highest):
        node.report(ProblemCode.CONTRADICTION, "MaxLgInt", given.value)
    return max(given, highest, key=lambda each: each.rank)


def _read_prefecture(node: Node) -> LongPeriodPrefecture:
    return LongPeriodPrefecture(
        node.text("Code", required=True),
        node.text("Name", required=True),
        read_intensity(node, "MaxInt"),
        read_long_period_class(node, "MaxLgInt"),
        read_revision(node),
        node.each("Area", _read_region, required=True),
    )


def _read_region(node: Node) -> LongPeriodRegion:
    return LongPeriodRegion(
        node.text("Code", required=True),
        node.text("Name", required=True),
        read_intensity(node, "MaxInt"),
        read_long_period_class(node, "MaxLgInt"),
        read_revision(node),
        node.each("IntensityStation", _read_station),
    )


def _read_station(node: Node) -> LongPeriodStation:
    text = node.text("Int")
    intensity = node.lookup(INTENSITIES, text, Intensity.UNKNOWN, "Int") if text else None
    return LongPeriodStation(
        node.text("Code", required=True),
        node.text("Name", required=True),
        intensity,
        None if text == intensity else text,
        read_long_period_class(node, "LgInt"),
        node.one("Sva", _read_velocity),
        _read_bands(node),
        read_revision(node),
    )


def _read_bands(station: Node) -> list[LongPeriodBand]:
    classes = {_read_band(n): read_long_period_class(n) for n in station.children("LgIntPerPeriod")}
    velocities = {_read_band(n): _read_velocity(n) for n in station.children("SvaPerPeriod")}
    return [
        LongPeriodBand(band, classes.get(band), velocities.get(band))
        for band in {**classes, **velocities}
    ]


def _read_band(node: Node) -> int | None:
    node.expect("Period")
    node.expect("PeriodUnit", "秒台")
    return node.lookup(_BANDS, node.attribute("PeriodicBand", required=True), None, "@PeriodicBand")


def _read_velocity(node: Node) -> float | None:
    return node.number(required=True) if node.expect("unit", "cm/s") else None
