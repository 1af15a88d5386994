"""A tsunami warning's headline against its list of coasts."""

from collections.abc import Iterator

from msgspec.structs import replace

from jmacore.elements.areas import Kind
from jmacore.elements.headline import Highlight, HighlightArea
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.tables import read_rows
from jmacore.tsunami.coasts import COASTS, COASTS_BY_NAME
from jmacore.tsunami.forecast import TsunamiClass, TsunamiCoast, class_of
from jmacore.tsunami.waves import TsunamiHeight

_GROUPS = {code: coasts.split() for code, coasts in read_rows("tsunami/coast_groups.tsv")}
_LIST = "Tsunami/Forecast"
_WARNINGS = (TsunamiClass.WARNING, TsunamiClass.MAJOR_WARNING)


def reconciled(
    coasts: list[TsunamiCoast], highlights: list[Highlight], body: Node
) -> list[TsunamiCoast]:
    """The coasts, each at least as grave as the headline has it, and with those that only it has.

    A headline covers every warning, but advisories only when there is nothing graver.
    """
    if not highlights:
        return coasts
    coasts = list(coasts)
    places = {_code_of(coast): place for place, coast in enumerate(coasts)}
    covered: set[str] = set()
    for members, class_, kind in _headlined(highlights):
        covered.update(members)
        listed = {code: coasts[places[code]].class_ for code in members if code in places}
        for code in _understated(members, listed, class_):
            body.report(ProblemCode.CONTRADICTION, _LIST, f"{code} {kind.name or kind.code}")
            if places.setdefault(code, len(coasts)) == len(coasts):
                coasts.append(_unlisted(code))
            is_major = class_ is TsunamiClass.MAJOR_WARNING
            coast = coasts[places[code]]
            coasts[places[code]] = replace(coast, class_=class_, kind=kind, emergency=is_major)
    for each in coasts:
        if each.class_ in _WARNINGS and (own := _code_of(each)) in COASTS and own not in covered:
            body.report(ProblemCode.CONTRADICTION, _LIST, f"{own} {each.kind.name}")
    return coasts


def _understated(
    members: list[str], listed: dict[str, TsunamiClass], class_: TsunamiClass
) -> list[str]:
    """Those of a headline's coasts for which the body says too little.

    A group is headlined when most of it has the class, so the rest may be milder. Beside a warning
    they are still listed, while beside an advisory they need not be.
    """
    absent = [code for code in members if code not in listed]
    if any(each.rank >= class_.rank for each in listed.values()):
        return absent if class_ in _WARNINGS else []
    return absent or members


def _headlined(highlights: list[Highlight]) -> Iterator[tuple[list[str], TsunamiClass, Kind]]:
    for highlight in highlights:
        for kind in highlight.kinds:
            if (class_ := class_of(kind)) and class_ is not TsunamiClass.NONE:
                yield from ((_members(area), class_, kind) for area in highlight.areas)


def _members(area: HighlightArea) -> list[str]:
    if coast := COASTS_BY_NAME.get(area.name or ""):
        return [coast.code]
    return [area.code] if area.code and area.code in COASTS else _GROUPS.get(area.code or "", [])


def _code_of(coast: TsunamiCoast) -> str | None:
    named = COASTS_BY_NAME.get(coast.name or "")
    return named.code if named else coast.code


def _unlisted(code: str) -> TsunamiCoast:
    return TsunamiCoast(
        code=code,
        name=COASTS[code].name,
        class_=TsunamiClass.UNKNOWN,
        emergency=False,
        kind=Kind(None, None),
        last_class=None,
        last_kind=None,
        first_wave=None,
        max_height=TsunamiHeight(),
        duration=None,
        cities=[],
        stations=[],
    )
