"""JMA's kana-kanji warning bulletin (かな漢字電文)."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from jma_render import marks
from jma_render.frame import notices_of
from jma_render.severity import style_of
from jma_render.summaries.lines import labeled
from jma_render.terminal import DRILL_STYLE, paint, printable
from jma_render.wording import (
    UNKNOWN,
    bracketed,
    class_word,
    clock,
    distinct,
    issue_line,
    phrase,
    span,
    stem,
)
from jmacore.alerts import severity as scale
from jmacore.alerts.severity import Severity, gravest
from jmacore.weather.emergency_notice import EmergencyArea, EmergencyNotice
from jmacore.weather.warning import WeatherWarning
from jmacore.weather.warning_areas import WarnedArea
from jmacore.weather.warning_kinds import (
    KINDS_BY_CODE,
    OLDER_CODES,
    WeatherClass,
    WeatherKind,
)

LINE_LENGTH = 34


class _Paragraph(NamedTuple):
    text: str
    style: str | None = None
    styled: int = LINE_LENGTH
    """How many of its first characters take the style in a terminal."""


def bulletin(
    event: WeatherWarning | EmergencyNotice, *, color: bool = False, header: str | None = None
) -> str:
    lines: list[str] = []
    for text, style, styled in _paragraphs(event, header):
        first, *rest = (
            line[start : start + LINE_LENGTH]
            for line in printable(text).split("\n")
            for start in range(0, len(line) or 1, LINE_LENGTH)
        )
        lines += (paint(first[:styled], style, color) + first[styled:], *rest)
    return "\n".join(lines) + "="


def _paragraphs(
    event: WeatherWarning | EmergencyNotice, header: str | None
) -> Iterator[_Paragraph]:
    telegram = event.telegram
    banner = marks.drill_banner(telegram)
    if banner:
        yield _Paragraph(banner, DRILL_STYLE)
    if header:
        yield _Paragraph(header)
    if isinstance(event, WeatherWarning) and telegram.code not in OLDER_CODES:
        # なし holds for this telegram's phenomena alone, which its title names.
        yield _Paragraph(telegram.title)
    yield _Paragraph(issue_line(telegram))
    yield from (_Paragraph(caveat, "bold") for caveat in marks.caveats(event))
    if event.headline:
        bare = isinstance(event, EmergencyNotice)
        yield _Paragraph(event.headline if bare else f"（（{event.headline}））")
    if notices := notices_of(event):
        yield _Paragraph("お知らせ　" + "\n".join(notices))
    if not marks.is_cancelled(event):
        areas = list(_emergencies(event) if isinstance(event, EmergencyNotice) else _areas(event))
        yield from [_Paragraph(""), *areas] if areas else ()
    if banner:
        yield _Paragraph(banner, DRILL_STYLE)


def _emergencies(event: EmergencyNotice) -> Iterator[_Paragraph]:
    for area in event.municipalities:
        kinds = _kinds(area.warnings, conditions=False) or UNKNOWN
        severity = gravest(map(scale.of_weather, area.warnings))
        yield _place(area, [f"［特別警報］{kinds}"], severity)


def _areas(event: WeatherWarning) -> Iterator[_Paragraph]:
    listed = event.municipalities or event.districts or event.subdivisions or event.forecast_areas
    areas = [*listed, *(section.area for section in event.surge_sections), *event.other_areas]
    classes = {warning.class_ for area in areas for warning in area.in_force}
    # VPWW61 has advisories only, and must not be read as saying that there is no warning.
    classes |= {WeatherClass.ADVISORY, WeatherClass.WARNING} & {
        kind.class_ for kind in KINDS_BY_CODE.values() if kind.phenomenon in event.phenomena
    }
    columns = sorted(classes, key=lambda class_: -class_.rank)
    for area in areas:
        severity = gravest(map(scale.of_weather, area.in_force))
        yield _place(area, _cells(area, columns), severity)
        if event.telegram.code not in OLDER_CODES:
            yield from (_Paragraph("　" + remark) for remark in distinct(_remarks(area)))


def _remarks(area: WarnedArea) -> Iterator[str]:
    """What an R06 telegram says beyond the class. JMA has no bulletin for those to follow."""
    for outlook in filter(None, (warning.outlook for warning in area.in_force)):
        for each in outlook.incidents:
            place = phrase(each.locality, each.location)
            yield labeled("発生", phrase(place, each.label, each.name, clock(each.at), each.text))
        for criterion in outlook.criteria:
            grade = criterion.grade.name if criterion.grade else None
            said = criterion.text or phrase(span(criterion.period), grade)
            yield labeled("予想", phrase(criterion.locality, said))


def _place(
    area: WarnedArea | EmergencyArea, cells: Iterable[str], severity: Severity | None
) -> _Paragraph:
    name = area.name or area.code or UNKNOWN
    return _Paragraph(phrase(name, *cells), style_of(severity), len(name))


def _cells(area: WarnedArea, columns: Sequence[WeatherClass]) -> Iterator[str]:
    nothing = "なし" if area.complete else UNKNOWN
    return (
        f"［{class_word(class_)}］"
        + (_kinds(warning for warning in area.in_force if warning.class_ is class_) or nothing)
        for class_ in columns
    )


def _kinds(kinds: Iterable[WeatherKind], *, conditions: bool = True) -> str:
    return "，".join(
        _name(kind) + (bracketed(kind.condition) if conditions else "")
        for kind in sorted(kinds, key=lambda kind: kind.code or "")
    )


def _name(kind: WeatherKind) -> str:
    meaning = KINDS_BY_CODE.get(kind.code or "")
    name = kind.name or (meaning.name if meaning else kind.code) or UNKNOWN
    return name if kind.class_ is WeatherClass.UNKNOWN else stem(name)
