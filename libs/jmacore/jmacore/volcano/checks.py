"""A volcano telegram's headline against its body, and a level against its areas' warnings."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from msgspec.structs import replace

from jmacore.elements.areas import Area, Kind
from jmacore.elements.headline import Highlight, HighlightArea
from jmacore.event import Envelope, has_content
from jmacore.geography import prefecture_of
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.volcano.alerts import (
    VOLCANO_CLASSES,
    Classes,
    VolcanicAlert,
    VolcanicAreaStatus,
    VolcanicClass,
    VolcanicStatus,
    VolcanoStatus,
    alert_of,
    gravity,
    read_area_statuses,
    read_volcano_statuses,
)
from jmacore.volcano.base import Volcano
from jmacore.volcano.blocks import About, Blocks, about_of

S = TypeVar("S", bound=VolcanicStatus)


class Statuses:
    """Reads a body's lists, each at least as grave as the headline's copy of it."""

    def __init__(self, body: Node, envelope: Envelope) -> None:
        self._body = body
        self._blocks = Blocks(body, envelope)
        self._highlights = envelope["highlights"] if has_content(envelope) else []

    def of_volcanoes(self, *, required: bool = False) -> list[VolcanoStatus]:
        def unlisted(area: HighlightArea, alert: VolcanicAlert) -> VolcanoStatus:
            volcano = Volcano(area.code, area.name)
            return VolcanoStatus(
                alert=alert, change=None, change_text=None, previous=None, volcano=volcano
            )

        statuses = read_volcano_statuses(self._blocks.about(About.VOLCANOES, required=required))
        places = [(status.volcano.code, status.volcano.name) for status in statuses]
        return self._reconciled(statuses, places, About.VOLCANOES, VOLCANO_CLASSES, unlisted)

    def of_areas(
        self, about: About, table: Classes, *, required: bool = False
    ) -> list[VolcanicAreaStatus]:
        def unlisted(area: HighlightArea, alert: VolcanicAlert) -> VolcanicAreaStatus:
            place = Area(area.code, area.name)
            return VolcanicAreaStatus(
                alert=alert, change=None, change_text=None, previous=None, area=place
            )

        statuses = read_area_statuses(self._blocks.about(about, required=required), table)
        places = [(status.area.code, status.area.name) for status in statuses]
        return self._reconciled(statuses, places, about, table, unlisted)

    def _reconciled(
        self,
        statuses: list[S],
        places: list[tuple[str | None, str | None]],
        about: About,
        table: Classes,
        unlisted: Callable[[HighlightArea, VolcanicAlert], S],
    ) -> list[S]:
        by_code = {code: index for index, (code, _) in enumerate(places)}
        by_name = {name: index for index, (_, name) in enumerate(places) if name}
        for area, kind in headlined(self._highlights, about):
            if kind.code not in table:
                continue
            alert = alert_of(kind.code, kind.name, table)
            index = by_code.get(area.code, by_name.get(area.name or ""))
            if index is None:
                if alert.in_force:
                    statuses.append(unlisted(area, alert))
            elif gravity(alert) > gravity(statuses[index].alert):
                statuses[index] = replace(statuses[index], alert=alert)
            elif area.code in by_code and gravity(alert) == gravity(statuses[index].alert):
                continue
            contradict(self._body, f"{area.code} {kind.name}")
        return statuses


def headlined(highlights: list[Highlight], about: About) -> Iterator[tuple[HighlightArea, Kind]]:
    for highlight in highlights:
        if about_of(highlight.layer) is about:
            yield from ((a, kind) for kind in highlight.kinds for a in highlight.areas if a.code)


def check_level(
    volcanoes: list[VolcanoStatus], body: Node, *lists: Sequence[VolcanicAreaStatus]
) -> None:
    """In each list, the gravest area has the volcano's own class."""
    for volcano in volcanoes:
        for areas in filter(None, lists):
            found = {volcano.alert.class_, _gravest(areas)}
            if len(found) > 1 and VolcanicClass.UNKNOWN not in found:
                contradict(body, f"{volcano.volcano.code} {volcano.alert.name}")


def check_responses(
    municipalities: list[VolcanicAreaStatus], responses: list[VolcanicAreaStatus], body: Node
) -> None:
    """A municipality that is asked to act has a warning, and the reverse."""
    warned = {status.area.code: status.alert.in_force for status in municipalities}
    for status in responses if warned else ():
        if status.alert.in_force != warned.get(status.area.code, False):
            contradict(body, f"{status.area.code} {status.alert.name}")


def check_prefectures(
    prefectures: list[VolcanicAreaStatus], municipalities: list[VolcanicAreaStatus], body: Node
) -> None:
    """No municipality is graver than its prefecture, and a prefecture in force has one so."""
    for status in prefectures:
        code = prefecture_of(status.area.code or "")
        own = [each for each in municipalities if prefecture_of(each.area.code or "") == code]
        if _gravest(own) is not status.alert.class_:
            contradict(body, f"{status.area.code} {status.alert.name}")


def contradict(body: Node, text: str) -> None:
    body.report(ProblemCode.CONTRADICTION, "VolcanoInfo", text)


def _gravest(areas: Sequence[VolcanicAreaStatus]) -> VolcanicClass:
    classes = (status.alert.class_ for status in areas)
    return max(classes, key=lambda each: each.rank, default=VolcanicClass.NONE)
