"""What commentaries and flashes share: keywords, areas and sections."""

from jmacore import geography
from jmacore.elements.areas import Area
from jmacore.elements.remarks import Remarks, read_remarks
from jmacore.event import Envelope, Event
from jmacore.node import Node
from jmacore.weather.commentary_sections import CommentarySection, read_sections

_WIDE_AREA_TABLE = "全国・地方予報区等"


class CommentaryFormatEvent(Event, kw_only=True):
    tags: list[str]
    """JMA's keywords for the subject, such as 大雨 or 線状降水帯発生. The list is open."""
    typhoon_numbers: list[str]
    """Such as `T2410`."""
    tc_numbers: list[str]
    """Such as `TC2412`: the event ids of the typhoon telegrams."""
    areas: list[Area]
    """Where it applies."""
    area_table: str | None
    """The code table of `areas`. The same digits mean other places in other tables."""
    episode_id: str | None
    """The event id before its `_`, shared by an office's commentaries and flashes on one spell
    of weather."""
    branch_id: str | None
    """The event id after its `_`. A branch replaces neither its parent nor another branch."""
    sections: list[CommentarySection]
    remarks: Remarks

    @property
    def key(self) -> str | None:
        codes = [area.code for area in self.areas if area.code]
        if self.area_table == _WIDE_AREA_TABLE:
            return codes[0] if len(codes) == 1 else None
        return geography.forecast_area_of(codes)


class CommentaryEnvelope(Envelope):
    """The fields of `CommentaryFormatEvent`."""

    tags: list[str]
    typhoon_numbers: list[str]
    tc_numbers: list[str]
    areas: list[Area]
    area_table: str | None
    episode_id: str | None
    branch_id: str | None
    sections: list[CommentarySection]
    remarks: Remarks


def read_commentary(body: Node, envelope: Envelope) -> CommentaryEnvelope:
    highlights = envelope["highlights"]

    def words(name: str) -> list[str]:
        kinds = (kind for each in highlights for kind in each.kinds if kind.name == name)
        return [word for kind in kinds for word in (kind.condition or "").split()]

    episode, _, branch = (envelope["telegram"].event_id or "").partition("_")
    return CommentaryEnvelope(
        **envelope,
        tags=words("情報タグ"),
        typhoon_numbers=words("台風番号"),
        tc_numbers=words("TC番号"),
        areas=[Area(area.code, area.name) for each in highlights for area in each.areas],
        area_table=highlights[0].area_table if highlights else None,
        episode_id=episode or None,
        branch_id=branch or None,
        sections=read_sections(body),
        remarks=read_remarks(body),
    )
