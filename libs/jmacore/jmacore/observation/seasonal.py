"""季節観測 (VGSK50): the winter's first snow, frost and ice."""

from jmacore.elements.times import Moment
from jmacore.event import Envelope
from jmacore.model import Model, OpenEnum
from jmacore.node import Node
from jmacore.observation.report import ObservationReport, observed_kinds, read_addition
from jmacore.observation.station import Observatory


class SeasonalSign(OpenEnum):
    FIRST_SNOW = "first-snow"
    FIRST_ICE = "first-ice"
    FIRST_FROST = "first-frost"
    FIRST_SNOWCAP = "first-snowcap"
    UNKNOWN = "unknown"


_SIGNS = {
    "初雪": SeasonalSign.FIRST_SNOW,
    "初氷": SeasonalSign.FIRST_ICE,
    "初霜": SeasonalSign.FIRST_FROST,
    "初冠雪": SeasonalSign.FIRST_SNOWCAP,
}


class SeasonalSighting(Model):
    phenomenon: SeasonalSign
    name: str | None
    observed: Moment | None
    station: Observatory | None


class SeasonalObservation(ObservationReport, tag="observation.seasonal", kw_only=True):
    """A first of the winter. For a snowcap, `note` names the mountain."""

    observations: list[SeasonalSighting]


def decode(body: Node, envelope: Envelope) -> SeasonalObservation:
    sightings = []
    for kind, observed, station in observed_kinds(body):
        name = kind.text("Name", required=True)
        sign = kind.lookup(_SIGNS, name, SeasonalSign.UNKNOWN, "Name")
        sightings.append(SeasonalSighting(sign, name, observed, station))
    return SeasonalObservation(**envelope, **read_addition(body), observations=sightings)
