"""The regional marine warning: VPCU50 and VPCU51."""

from jmacore.elements.areas import Area, read_area
from jmacore.elements.remarks import Remarks, read_remarks
from jmacore.event import Envelope, Event, has_content
from jmacore.marine.checks import check_regional
from jmacore.marine.conditions import SeaConditions, read_conditions
from jmacore.marine.kinds import MarineKind, read_marine_kind
from jmacore.marine.sea_areas import first_region
from jmacore.marine.sections import read_items
from jmacore.marine.synopsis import SYNOPSIS_SECTION, SeaSynopsis, read_synopsis
from jmacore.model import Model
from jmacore.node import Node


class SeaAreaWarning(Model):
    """One warning for one sea area. An area can have several."""

    area: Area | None
    """A region, such as 3000, stands for all its areas."""
    kind: MarineKind
    code: str | None
    name: str | None
    conditions: SeaConditions


class RegionalMarineWarning(Event, tag="marine.regional-warning", kw_only=True):
    """Every warning in force in one of the twelve regions around Japan.

    What it omits is lifted. The kind `lifted` comes only when nothing is left.
    """

    region: Area | None
    warnings: list[SeaAreaWarning]
    synopses: list[SeaSynopsis]
    remarks: Remarks

    @property
    def key(self) -> str | None:
        return self.region.code if self.region else None


def decode(body: Node, envelope: Envelope) -> RegionalMarineWarning:
    required = has_content(envelope)
    warnings = [
        warning
        for section in body.children("Warning", required=required)
        for item in section.children("Item", required=required)
        for warning in _read_item(item)
    ]
    synopses = [
        read_synopsis(item, period) for _, period, item in read_items(body, (SYNOPSIS_SECTION,))
    ]
    if required:
        check_regional([(each.area, each.kind) for each in warnings], body, envelope)
    areas = [synopsis.area for synopsis in synopses] + [warning.area for warning in warnings]
    return RegionalMarineWarning(
        **envelope,
        region=first_region(areas),
        warnings=warnings,
        synopses=synopses,
        remarks=read_remarks(body),
    )


def _read_item(item: Node) -> list[SeaAreaWarning]:
    # A Kind that names a warning is followed by nameless ones that detail it.
    groups: list[list[Node]] = []
    for kind in item.children("Kind", required=True) or [item.child("Kind")]:
        if not groups or kind.has("Name") or kind.has("Code"):
            groups.append([])
        groups[-1].append(kind)
    area = item.one("Area", read_area, required=True)
    return [
        SeaAreaWarning(area, *read_marine_kind(kinds[0]), read_conditions(kinds))
        for kinds in groups
    ]
