"""Compare what a warning telegram says twice.

Where two parts disagree, that is a problem, the graver reading is added to the area's warnings,
and the area is marked as `contradicted`, so that the telegram lifts and lowers nothing there.
"""

from collections.abc import Iterable
from datetime import timedelta

from msgspec.structs import replace

from jmacore.elements.areas import Kind, is_digits
from jmacore.event import Envelope, has_content
from jmacore.geography import MUNICIPALITIES, WARNING_AREAS, municipalities_in, prefecture_of
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.weather.warning_areas import (
    LAYER_TYPES,
    AreaWarning,
    Layers,
    WarnedArea,
    WeatherWarningStatus,
    named_emergencies,
    read_layers,
)
from jmacore.weather.warning_kinds import (
    KINDS_BY_CODE,
    KINDS_BY_NAME,
    OLDER_CODES,
    SUMMARY_CODE,
    UNKNOWN_KIND,
    WeatherClass,
    WeatherPhenomenon,
)

_ALL_LIFTED = "00"
_THROUGHOUT = "全域"
_CLOCK_SLACK = timedelta(hours=1)
_CLASSES = {
    "注意報": WeatherClass.ADVISORY,
    "警報": WeatherClass.WARNING,
    "危険警報": WeatherClass.DANGER,
    "特別警報": WeatherClass.EMERGENCY,
}
_LOWERINGS = {
    f"{before}から{after}": (_CLASSES[before], _CLASSES[after])
    for before in _CLASSES
    for after in _CLASSES
}

_Ranks = dict[WeatherPhenomenon, int]
_Listed = dict[str | None, tuple[str | None, list[Kind]]]
"""One of the headline's lists: by code, each area's name and kinds."""


def read_checked_layers(body: Node, envelope: Envelope) -> Layers:
    layers = read_layers(body, envelope)
    if not has_content(envelope):
        return layers
    lists = _headline_lists(envelope)
    *wider, towns = (
        _Layer(areas, body, envelope)
        for areas in (
            layers["forecast_areas"],
            layers["subdivisions"],
            layers["districts"],
            layers["municipalities"],
        )
    )
    for name, layer in zip(LAYER_TYPES, (*wider, towns), strict=True):
        if name in lists:
            _check_headline(layer, lists[name])
    _check_statuses(towns)
    areas = [area for layer in reversed(wider) for area in layer.areas if area.warnings]
    _check_wider_areas(towns, areas, headline_lists_towns=LAYER_TYPES[-1] in lists)
    _check_emergencies(towns, envelope)
    if envelope["telegram"].code == SUMMARY_CODE:
        _check_dates(towns, envelope)
    return layers


class _Layer:
    """The areas of one layer, amended in place."""

    def __init__(self, areas: list[WarnedArea], body: Node, envelope: Envelope) -> None:
        self.areas = areas
        self.places = {area.code: place for place, area in enumerate(areas)}
        self._body = body
        self._envelope = envelope

    def report(self, code: ProblemCode, at: str, text: str) -> None:
        self._body.report(code, f"Warning/{at}", text)

    def dispute(
        self, code: str | None, kinds: Iterable[Kind] = (), name: str | None = None
    ) -> None:
        """Mark the area, adding it if need be, and give it those of `kinds` that it lacks."""
        if code not in self.places:
            if not (code and code.isascii() and code.isdigit()):
                return
            self.places[code] = len(self.areas)
            self.areas.append(_unlisted_area(code, name))
        area = self.areas[self.places[code]]
        ranks, codes = _ranks(area.in_force), {warning.code for warning in area.in_force}
        graver = [
            warning
            for kind in kinds
            if (warning := self._warning(kind))
            and warning.code not in codes
            and warning.class_.rank > ranks.get(warning.phenomenon, -1)
        ]
        self.areas[self.places[code]] = replace(
            area,
            warnings=graver + area.warnings,
            quiet_text=None if graver else area.quiet_text,
            complete=False,
            contradicted=True,
        )

    def _warning(self, kind: Kind) -> AreaWarning | None:
        found = (KINDS_BY_CODE.get(kind.code or ""), KINDS_BY_NAME.get(kind.name or ""))
        meaning = max(filter(None, found), key=lambda each: each.class_.rank, default=UNKNOWN_KIND)
        if meaning is UNKNOWN_KIND and (
            kind.code == _ALL_LIFTED or not is_digits(kind.code or "", 2)
        ):
            return None
        telegram = self._envelope["telegram"]
        named = named_emergencies(self._envelope) if telegram.code == "VPWW50" else ()
        return AreaWarning(
            code=meaning.code or kind.code,
            name=kind.name if found[1] is meaning else meaning.name or kind.name,
            phenomenon=meaning.phenomenon,
            class_=meaning.class_,
            level=None if telegram.code in OLDER_CODES else meaning.level,
            emergency=meaning.class_ is WeatherClass.EMERGENCY or meaning.name in named,
            condition=kind.condition,
            status=WeatherWarningStatus.UNKNOWN,
            status_text=None,
            previous=None,
            issued_at=None,
            attentions=[],
            additions=[],
            upgrades=[],
            outlook=None,
        )


def _unlisted_area(code: str, name: str | None) -> WarnedArea:
    return WarnedArea(
        code=code,
        name=name or (MUNICIPALITIES[code].name if code in MUNICIPALITIES else None),
        warnings=[],
        complete=False,
        quiet_text=None,
        change=None,
        change_text=None,
        extent=None,
        editing_mark=None,
    )


def _ranks(warnings: Iterable[AreaWarning]) -> _Ranks:
    ranks: _Ranks = {}
    for warning in warnings:
        ranks[warning.phenomenon] = max(warning.class_.rank, ranks.get(warning.phenomenon, -1))
    return ranks


def _headline_lists(envelope: Envelope) -> dict[str | None, _Listed]:
    lists: dict[str | None, _Listed] = {}
    for highlight in envelope["highlights"]:
        listed = lists.setdefault(highlight.layer, {})
        for area in highlight.areas:
            earlier = listed[area.code][1] if area.code in listed else []
            listed[area.code] = area.name, earlier + highlight.kinds
    return lists


def _check_headline(layer: _Layer, listed: _Listed) -> None:
    """The headline lists every area that has something in force, with the same kinds."""
    for code in dict.fromkeys([*layer.places, *listed]):
        name, kinds = listed.get(code, (None, []))
        if code in layer.places:
            warnings = layer.areas[layer.places[code]].warnings
            if not (kinds or warnings):
                continue
            above = {(kind.code, kind.condition) for kind in kinds if kind.code != _ALL_LIFTED}
            if above == {(each.code, each.condition) for each in warnings if each.in_force}:
                continue
        said = " ".join(kind.name or kind.code or "" for kind in kinds) or "nothing"
        layer.report(ProblemCode.CONTRADICTION, "Item/Kind", f"{code}: the headline has {said}")
        layer.dispute(code, kinds, name)


def _check_statuses(towns: _Layer) -> None:
    for town in towns.areas[:]:
        for warning in town.warnings:
            if (warning.previous or warning.status_text in _LOWERINGS) and not _follows(warning):
                text = f"{town.code}: {warning.name} {warning.status_text}"
                towns.report(ProblemCode.CONTRADICTION, "Item/Kind/Status", text)
                continues = warning.status is WeatherWarningStatus.CONTINUED
                towns.dispute(town.code, filter(None, [warning.previous] if continues else []))


def _follows(warning: AreaWarning) -> bool:
    """Whether the Status leads from the LastKind to the Kind."""
    last = KINDS_BY_CODE.get(warning.previous.code or "") if warning.previous else None
    # A snowstorm may follow a gale, and their classes say nothing of each other.
    before = last.class_ if last and last.phenomenon is warning.phenomenon else None
    now = warning.class_
    if now is WeatherClass.UNKNOWN:
        return True
    if lowering := _LOWERINGS.get(warning.status_text or ""):
        return now is lowering[1] and before in (None, lowering[0])
    if before and warning.status is WeatherWarningStatus.CONTINUED:
        return before is now
    return before is None or not warning.in_force or before.rank <= now.rank


def _check_wider_areas(
    towns: _Layer, areas: list[WarnedArea], *, headline_lists_towns: bool
) -> None:
    """What a wider area has, one of its towns has. A town goes unlisted only if known quiet."""
    # Where JMA has redrawn a town, our table no longer says which towns an area has.
    redrawn = {prefecture_of(code) for code in towns.places.keys() - WARNING_AREAS if code}
    for area in areas:
        members: Iterable[str] = municipalities_in(area.code or "")
        prefecture = prefecture_of(area.code or "")
        if prefecture in redrawn or not members:
            members = [code for code in towns.places if code and prefecture_of(code) == prefecture]
        elif area.in_force and (
            area.extent == _THROUGHOUT or (area.extent and not headline_lists_towns)
        ):
            _check_members(towns, area, members)
        listed = [code for code in members if code in towns.places]
        for warning in area.in_force:
            if not any(_has(towns.areas[towns.places[code]], warning) for code in listed):
                text = f"{area.code}: none of its municipalities has {warning.name}"
                towns.report(ProblemCode.CONTRADICTION, "Item/Kind", text)
                for code in listed:
                    towns.dispute(code)


def _check_members(towns: _Layer, area: WarnedArea, members: Iterable[str]) -> None:
    """A listed town may lack what its area has throughout: JMA says so of waves, inland."""
    shared = area.in_force if area.extent == _THROUGHOUT else []
    for code in members:
        if code not in towns.places:
            towns.report(ProblemCode.MISSING, "Item", code)
            towns.dispute(code, [Kind(each.code, each.name, each.condition) for each in shared])


def _has(town: WarnedArea, wanted: AreaWarning) -> bool:
    for warning in town.warnings:
        if (
            warning.phenomenon is wanted.phenomenon
            and warning.in_force
            and (warning.class_ is wanted.class_ or warning.class_.rank > wanted.class_.rank)
        ):
            return True
    return False


def _check_emergencies(towns: _Layer, envelope: Envelope) -> None:
    """The headline's text names each emergency, and in VPWW50 nothing else does."""
    named = {
        KINDS_BY_NAME[name].phenomenon
        for name in named_emergencies(envelope) & KINDS_BY_NAME.keys()
    }
    text = envelope["headline"] or ""
    textless = (
        envelope["telegram"].code == "VPWW50"
        and "。" not in text
        and bool(envelope["highlights"] or envelope["problems"])
    )
    if not (named or textless):
        return
    in_force = [warning for town in towns.areas for warning in town.in_force]
    if named - {warning.phenomenon for warning in in_force if warning.emergency}:
        towns.report(ProblemCode.CONTRADICTION, "Item/Kind", text)
    elif textless and any(warning.class_ is WeatherClass.WARNING for warning in in_force):
        towns.report(ProblemCode.CONTRADICTION, "Item/Kind", "a warning with no headline text")
    else:
        return
    for code in list(towns.places):
        towns.dispute(code)


def _check_dates(towns: _Layer, envelope: Envelope) -> None:
    """A summary's dates decide whether it outranks an office's telegram."""
    latest = envelope["telegram"].sent_at + _CLOCK_SLACK
    dates_quiet = bool(envelope["problems"]) or any(town.quiet_at for town in towns.areas)
    for town in towns.areas[:]:
        dates = [warning.issued_at for warning in town.warnings if warning.status_text]
        if town.quiet_text and dates_quiet:
            dates.append(town.quiet_at)
        for date in dates:
            if date is None or date > latest:
                fault = ProblemCode.CONTRADICTION if date else ProblemCode.MISSING
                towns.report(fault, "Item/Kind/DateTime", f"{town.code}: {date or 'no date'}")
                towns.dispute(town.code)
                break
