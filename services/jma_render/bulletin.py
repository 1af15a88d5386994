"""JMA's kana-kanji warning bulletin (かな漢字電文)."""

from collections.abc import Iterable, Iterator, Sequence

from jma_render import marks
from jma_render.frame import notices_of
from jma_render.severity import Severity, gravest, severity_of_kind
from jma_render.terminal import DRILL_STYLE, paint, printable
from jma_render.wording import UNKNOWN, bracketed, issue_line, phrase, stem
from jmacore.weather.emergency_notice import EmergencyNotice
from jmacore.weather.warning import WeatherWarning
from jmacore.weather.warning_areas import WarnedArea
from jmacore.weather.warning_kinds import (
    KINDS_BY_CODE,
    OLDER_CODES,
    WeatherClass,
    WeatherKind,
)

LINE_LENGTH = 34

# A paragraph, and its style in a terminal.
_Paragraph = tuple[str, str | None]


def bulletin(event: WeatherWarning | EmergencyNotice, *, color: bool = False) -> str:
    lines = [
        (line[start : start + LINE_LENGTH], style)
        for text, style in _paragraphs(event)
        for line in printable(text).split("\n")
        for start in range(0, len(line) or 1, LINE_LENGTH)
    ]
    return "\n".join(paint(line, style, color) for line, style in lines) + "="


def _paragraphs(event: WeatherWarning | EmergencyNotice) -> Iterator[_Paragraph]:
    telegram = event.telegram
    banner = marks.drill_banner(telegram)
    if banner:
        yield banner, DRILL_STYLE
    if isinstance(event, WeatherWarning) and telegram.code not in OLDER_CODES:
        # なし holds for this telegram's phenomena alone, which its title names.
        yield telegram.title, None
    yield issue_line(telegram), None
    yield from ((caveat, "bold") for caveat in marks.caveats(event))
    if event.headline:
        bare = isinstance(event, EmergencyNotice)
        yield event.headline if bare else f"（（{event.headline}））", None
    if notices := notices_of(event):
        yield "お知らせ　" + "\n".join(notices), None
    if not marks.is_cancelled(event):
        areas = list(_emergencies(event) if isinstance(event, EmergencyNotice) else _areas(event))
        yield from [("", None), *areas] if areas else ()
    if banner:
        yield banner, DRILL_STYLE


def _emergencies(event: EmergencyNotice) -> Iterator[_Paragraph]:
    for area in event.municipalities:
        kinds = _kinds(area.warnings, conditions=False) or UNKNOWN
        yield f"{area.name or area.code or UNKNOWN}　［特別警報］{kinds}", Severity.EMERGENCY.style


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
        severity = gravest(map(severity_of_kind, area.in_force))
        yield _area_line(area, columns), severity.style if severity else None


def _area_line(area: WarnedArea, columns: Sequence[WeatherClass]) -> str:
    nothing = "なし" if area.complete else UNKNOWN
    cells = (
        f"［{Severity(class_).word}］"
        + (_kinds(warning for warning in area.in_force if warning.class_ is class_) or nothing)
        for class_ in columns
    )
    return phrase(area.name or area.code or UNKNOWN, *cells)


def _kinds(kinds: Iterable[WeatherKind], *, conditions: bool = True) -> str:
    return "，".join(
        _name(kind) + (bracketed(kind.condition) if conditions else "")
        for kind in sorted(kinds, key=lambda kind: kind.code or "")
    )


def _name(kind: WeatherKind) -> str:
    meaning = KINDS_BY_CODE.get(kind.code or "")
    name = kind.name or (meaning.name if meaning else kind.code) or UNKNOWN
    return name if kind.class_ is WeatherClass.UNKNOWN else stem(name)
