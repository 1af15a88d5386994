"""生物季節観測 (VGSK55): blossoms, autumn leaves and, until 2020, animals."""

from jmacore.elements.times import Moment
from jmacore.event import Envelope
from jmacore.model import Model
from jmacore.node import Node
from jmacore.observation.report import ObservationReport, observed_kinds, read_addition
from jmacore.observation.station import Observatory

_OUT_OF_SEASON = {"通常": False, "不時現象": True}


class PhenologySighting(Model, kw_only=True):
    code: str | None
    name: str | None
    """What was seen, such as さくらの開花日."""
    species: str | None
    """The species or variety, such as ソメイヨシノ."""
    out_of_season: bool | None
    """True for 不時現象, such as a cherry that blooms in autumn."""
    condition: str | None
    observed: Moment | None
    station: Observatory | None


class PhenologyObservation(ObservationReport, tag="observation.phenology", kw_only=True):
    """A plant or an animal that marks the season."""

    observations: list[PhenologySighting]


def decode(body: Node, envelope: Envelope) -> PhenologyObservation:
    sightings = [_sighting(*found) for found in observed_kinds(body)]
    return PhenologyObservation(**envelope, **read_addition(body), observations=sightings)


def _sighting(
    kind: Node, observed: Moment | None, station: Observatory | None
) -> PhenologySighting:
    condition = kind.text("Condition")
    return PhenologySighting(
        code=kind.text("Code", required=True),
        name=kind.text("Name", required=True),
        species=kind.text("ClassName"),
        out_of_season=kind.lookup(_OUT_OF_SEASON, condition, None, "Condition"),
        condition=condition,
        observed=observed,
        station=station,
    )
