"""Compare a marine warning's body with its headline, which repeats each kind and area."""

from collections import Counter
from collections.abc import Sequence

from jmacore.elements.areas import Area
from jmacore.event import Envelope
from jmacore.marine.kinds import KINDS_BY_CODE, NO_WARNING, MarineKind
from jmacore.marine.sea_areas import areas_in
from jmacore.node import Node
from jmacore.problems import ProblemCode

_Said = Sequence[tuple[Area | None, MarineKind]]


def check_regional(said: _Said, body: Node, envelope: Envelope) -> None:
    """Either list may name a region for all its areas."""
    below = _by_part(said)
    if below and any(kind is MarineKind.LIFTED for _, kind in said):
        body.report(ProblemCode.CONTRADICTION, "Warning/Item/Kind", "a warning beside 海上警報解除")
    if envelope["highlights"]:
        for part, kind in sorted(below ^ _by_part(_headline(envelope))):
            body.report(ProblemCode.CONTRADICTION, "Warning/Item", f"{part} {kind}")


def check_high_seas(said: _Said, body: Node, envelope: Envelope) -> None:
    """Only the body says where a low or a polygon is.

    Named seas are not compared: JMA's own two lists differ on them, and either one places them.
    """
    above = _headline(envelope)
    lost = set(_shapes(above) - _shapes(said))
    lost |= {kind for _, kind in above if kind is MarineKind.UNKNOWN} - {kind for _, kind in said}
    for kind in sorted(lost):
        text = f"{kind}: only in the headline"
        body.report(ProblemCode.CONTRADICTION, "MeteorologicalInfos/MeteorologicalInfo/Item", text)
    if not said and not envelope["highlights"]:
        body.report(ProblemCode.MISSING, "MeteorologicalInfos", f"a warning, or {NO_WARNING}")


def _headline(envelope: Envelope) -> _Said:
    return [
        (Area(area.code, area.name), KINDS_BY_CODE.get(kind.code or "", MarineKind.UNKNOWN))
        for highlight in envelope["highlights"]
        for kind in highlight.kinds
        if kind.name != NO_WARNING
        for area in highlight.areas
    ]


def _by_part(said: _Said) -> set[tuple[str, MarineKind]]:
    return {
        (part, kind)
        for area, kind in said
        if kind.is_warning
        for part in areas_in((area and area.code) or "")
    }


def _shapes(said: _Said) -> Counter[MarineKind]:
    return Counter(kind for area, kind in said if kind.is_warning and not (area and area.code))
