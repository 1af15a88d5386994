"""What seasonal, phenological and special observations have in common."""

from collections.abc import Iterator
from typing import TypedDict

from jmacore.elements.remarks import Remarks, read_remarks
from jmacore.elements.times import Moment, read_moment
from jmacore.event import Event
from jmacore.node import Node
from jmacore.observation.station import Observatory, read_observatory


class ObservationReport(Event, kw_only=True):
    """One observation as a rule. A correction or a cancel has the original's `event_id`."""

    days_from_normal: int | None
    """How much later than in a normal year it came: negative is earlier."""
    days_from_last_year: int | None
    """How much later than last year it came: negative is earlier."""
    note: str | None
    """The observer's note, such as the mountain's name or the size of the hail."""
    remarks: Remarks


class ObservationAddition(TypedDict):
    days_from_normal: int | None
    days_from_last_year: int | None
    note: str | None
    remarks: Remarks


def read_addition(body: Node) -> ObservationAddition:
    node = body.child("AdditionalInfo").child("ObservationAddition")
    return ObservationAddition(
        days_from_normal=node.integer("DeviationFromNormal"),
        days_from_last_year=node.integer("DeviationFromLastYear"),
        note=node.text("Text"),
        remarks=read_remarks(body),
    )


def observed_kinds(body: Node) -> Iterator[tuple[Node, Moment | None, Observatory | None]]:
    """Each Kind, with when and where it was observed."""
    for infos in body.children("MeteorologicalInfos"):
        for info in infos.children("MeteorologicalInfo"):
            observed = info.one("DateTime", read_moment, required=True)
            for item in info.children("Item"):
                station = item.one("Station", read_observatory, required=True)
                first = item.child("Kind", required=True)
                for kind in (first, *item.children("Kind")):
                    yield kind, observed, station
