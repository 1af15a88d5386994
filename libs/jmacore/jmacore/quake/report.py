"""Reports of a quake: VXSE51, VXSE52, VXSE53 and VXSE61."""

from jmacore.event import Envelope, has_content
from jmacore.model import OpenEnum
from jmacore.node import Node
from jmacore.quake.base import (
    SeismicCodeTable,
    SeismicEvent,
    read_code_tables,
    read_seismic,
)
from jmacore.quake.checks import reconciled
from jmacore.quake.earthquake import Earthquake, read_earthquake
from jmacore.quake.scales import Intensity, strongest
from jmacore.quake.shaking import IntensityPrefecture, read_maximum, read_prefectures


class QuakeReportKind(OpenEnum):
    INTENSITY_FLASH = "intensity-flash"
    HYPOCENTER = "hypocenter"
    HYPOCENTER_AND_INTENSITY = "hypocenter-and-intensity"
    HYPOCENTER_UPDATE = "hypocenter-update"
    UNKNOWN = "unknown"


_KINDS = {
    "VXSE51": QuakeReportKind.INTENSITY_FLASH,
    "VXSE52": QuakeReportKind.HYPOCENTER,
    "VXSE53": QuakeReportKind.HYPOCENTER_AND_INTENSITY,
    "VXSE61": QuakeReportKind.HYPOCENTER_UPDATE,
}


class QuakeReport(SeismicEvent, tag="quake.report", kw_only=True):
    """Where a quake was, how it was felt, or both."""

    kind: QuakeReportKind
    """Each kind is a series of its own, and a cancellation withdraws only its own kind."""
    earthquake: Earthquake | None
    """Null in an intensity flash, whose `telegram.target_at` is the time of detection."""
    max_intensity: Intensity | None
    """Null when the report has no intensities, as for a quake abroad."""
    prefectures: list[IntensityPrefecture]
    """A flash lists only the regions of intensity 3 or more."""
    code_tables: list[SeismicCodeTable]


def decode(body: Node, envelope: Envelope) -> QuakeReport:
    kind = _KINDS.get(envelope["telegram"].code, QuakeReportKind.UNKNOWN)
    is_flash, required = kind is QuakeReportKind.INTENSITY_FLASH, has_content(envelope)
    intensity = body.child("Intensity", required=required and is_flash)
    observation = intensity.child("Observation", required=True)
    prefectures = read_prefectures(observation)
    maximum = read_maximum(observation, (each.max_intensity for each in prefectures), True)
    mended = reconciled(prefectures, envelope["highlights"] if required else [], body)
    if mended is not prefectures:
        maximum = strongest((maximum, *(each.max_intensity for each in mended)))
    return QuakeReport(
        **read_seismic(body, envelope),
        kind=kind,
        earthquake=body.one("Earthquake", read_earthquake, required=required and not is_flash),
        max_intensity=maximum,
        prefectures=mended,
        code_tables=read_code_tables(observation),
    )
