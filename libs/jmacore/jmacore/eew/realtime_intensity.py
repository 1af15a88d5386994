"""The shaking behind an early warning, station by station: VXSE47."""

from jmacore.event import Envelope
from jmacore.node import Node
from jmacore.quake.base import SeismicCodeTable, SeismicEvent, read_code_tables, read_seismic
from jmacore.quake.earthquake import Earthquake, read_early_earthquake
from jmacore.quake.shaking import IntensityPrefecture, read_prefectures


class RealtimeIntensity(SeismicEvent, tag="eew.realtime-intensity", kw_only=True):
    """Intensities on engineering bedrock, which differ from those felt at the surface."""

    earthquake: Earthquake | None
    prefectures: list[IntensityPrefecture]
    """An area's `max_intensity` is the highest of its stations."""
    code_tables: list[SeismicCodeTable]


def decode(body: Node, envelope: Envelope) -> RealtimeIntensity:
    observation = body.child("Intensity").child("Observation", required=True)
    return RealtimeIntensity(
        **read_seismic(body, envelope),
        earthquake=body.one("Earthquake", read_early_earthquake),
        prefectures=read_prefectures(observation, has_maxima=False),
        code_tables=read_code_tables(observation),
    )
