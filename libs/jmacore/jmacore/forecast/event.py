"""What several forecast families have in common."""

from jmacore.elements.areas import Area, read_area
from jmacore.elements.measures import Measure
from jmacore.elements.remarks import Remarks
from jmacore.elements.statements import Places
from jmacore.event import Envelope, Event
from jmacore.model import Model
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.telegram import InfoType
from jmacore.text import TextEvent


class SeriesForecast(Event, kw_only=True):
    """A forecast given as series of values."""

    element_names: list[str]
    """JMA's names for the elements that the telegram forecasts, such as 降水確率."""
    remarks: Remarks


class ProseForecast(TextEvent, kw_only=True):
    """A forecast given as prose."""

    area: Area | None
    """The area that it is issued for; null when the telegram names none."""

    @property
    def key(self) -> str | None:
        return self.area.code if self.area else None


class ExpectedTemperature(Model, kw_only=True):
    """A forecast high or low, in degrees Celsius."""

    expected: Measure | None = None
    lower_bound: Measure | None = None
    """The lower end of the range that JMA expects it to fall in."""
    upper_bound: Measure | None = None
    """The upper end of that range."""
    normal: Measure | None = None
    """The climatological normal for the day. Weekly forecasts only."""
    anomaly: Measure | None = None
    """The class against the normal, from -3 (much lower) to 3. Two-week forecasts only."""


def read_bare(node: Node) -> str | None:
    """The text of an element whose caveats the event has no field for."""
    node.expect("condition")
    node.expect("description")
    return node.text()


def report_statuses(places: Places, body: Node) -> None:
    """Only the daily forecast is known to give a place a Status, and has a field for it."""
    for place in (*places.areas, *places.stations):
        if place.status:
            body.report(ProblemCode.UNREAD_ELEMENT, "MeteorologicalInfos", place.status)


def require_content(found: bool, body: Node, envelope: Envelope) -> None:
    """Only a cancellation or a notice of delay may forecast nothing."""
    if not found and envelope["telegram"].info_type not in (InfoType.CANCEL, InfoType.DELAY):
        body.report(ProblemCode.MISSING, "MeteorologicalInfos")


def read_target_area(body: Node) -> Area | None:
    return body.one("TargetArea", read_area)
