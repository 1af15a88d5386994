"""The observatories that report observations."""

from jmacore.elements.coordinates import Position, read_position
from jmacore.model import Model
from jmacore.node import Node


class ObservatoryCode(Model):
    code: str | None
    table: str | None
    """The list that the code belongs to, such as WOUDC地点番号."""


class Observatory(Model, kw_only=True):
    """Where an observation was made. It need not be the office that sent the telegram."""

    code: str | None
    """The WMO station number (国際地点番号)."""
    name: str | None
    other_codes: list[ObservatoryCode]
    location: str | None
    """The address of its grounds."""
    site: str | None
    """構内 (on the grounds) or 付近 (nearby)."""
    position: Position | None


def read_observatory(node: Node) -> Observatory:
    codes = node.each("Code", _code, required=True)
    wmo = next((code for code in codes if code.table in ("国際地点番号", None)), None)
    return Observatory(
        code=wmo.code if wmo else None,
        name=node.text("Name", required=True),
        other_codes=[code for code in codes if code is not wmo],
        location=node.text("Location"),
        site=node.text("Status"),
        position=node.one("Coordinate", read_position),
    )


def _code(node: Node) -> ObservatoryCode:
    return ObservatoryCode(node.text(required=True), node.attribute("type"))
