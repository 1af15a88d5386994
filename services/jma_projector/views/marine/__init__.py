"""Marine warnings in force: by sea area around Japan, and as one entry for the high seas."""

from collections import defaultdict
from collections.abc import Mapping

from jma_projector.folding.doubt import is_void
from jma_projector.folding.ordering import Stamp, merge_by_key
from jma_projector.view import View
from jma_projector.views.marine.bulletins import (
    GENERATIONS,
    MarineBulletin,
    PlacedWarning,
    high_seas_bulletins,
    regional_bulletins,
)
from jmacore.elements.areas import Area
from jmacore.event import Event
from jmacore.marine.high_seas_warning import HighSeasWarning
from jmacore.marine.kinds import MarineKind
from jmacore.marine.regional_warning import RegionalMarineWarning
from jmacore.marine.sea_areas import HIGH_SEAS, HIGH_SEAS_CODE, REGIONS, SEA_AREA_NAMES, areas_in
from jmacore.marine.state import MarineState, MarineWarningInForce
from jmacore.model import Model
from jmacore.state import Action, Difference

MAX_ADDITIONS = 16
"""More than a day's telegrams in every format, so that what is pushed out has expired."""


class MarineLedger(Model):
    """One region, or the high seas."""

    pictures: dict[str, MarineBulletin]
    """The newest sound, full bulletin of each generation of the format."""
    additions: list[MarineBulletin]
    """The newest extra and faulty bulletins, oldest first. They lift nothing by omission."""


class MarineView(View[MarineLedger, MarineState]):
    state_type = MarineState
    ledger_type = MarineLedger

    def split(self, event: Event) -> Mapping[str, MarineLedger]:
        if is_void(event):
            return {}
        if isinstance(event, HighSeasWarning):
            bulletins = high_seas_bulletins(event)
        elif isinstance(event, RegionalMarineWarning):
            bulletins = regional_bulletins(event)
        else:
            return {}
        return {
            partition: MarineLedger({str(bulletin.generation): bulletin}, [])
            if bulletin.scheduled and bulletin.sound
            else MarineLedger({}, [bulletin])
            for partition, bulletin in bulletins.items()
        }

    def merge(self, left: MarineLedger, right: MarineLedger) -> MarineLedger:
        additions = {bulletin.stamp: bulletin for bulletin in right.additions + left.additions}
        return MarineLedger(
            merge_by_key(left.pictures, right.pictures, lambda a, b: max(a, b, key=_stamp)),
            sorted(additions.values(), key=_stamp)[-MAX_ADDITIONS:],
        )

    def entries(self, partition: str, ledger: MarineLedger) -> Mapping[str, MarineState]:
        picture = _picture(ledger)
        placed = _with_icing(picture, ledger) if picture else []
        for addition in _standing_additions(ledger, picture):
            placed = _overlay(placed, addition)
        areas = dict(_areas(partition)) if picture else {}
        warnings = defaultdict(list)
        for each in sorted(placed, key=lambda each: -each.warning.kind.rank):
            areas[code := each.area.code or partition] = each.area
            warnings[code].append(each.warning)
        return {
            code: MarineState(
                area=area,
                region=REGIONS.get(partition),
                warnings=warnings[code],
                complete=picture is not None and not picture.canceled,
            )
            for code, area in areas.items()
        }

    def differences(
        self, key: str, before: MarineState | None, after: MarineState | None, ledger: MarineLedger
    ) -> list[Difference]:
        picture = _picture(ledger)
        newest = max([*ledger.pictures.values(), *ledger.additions], key=_stamp)
        canceled = newest.canceled or (picture is not None and picture.canceled)
        found = _compare(before, after, Action.CANCELED if canceled else Action.LIFTED)
        # Even a quiet area is announced once, so that readers can tell it from one never heard of.
        return found or [Difference(Action.UPDATED)]

    def expiries(self, before: MarineState, after: MarineState | None) -> list[Difference]:
        return _compare(before, after, Action.EXPIRED)


def _stamp(bulletin: MarineBulletin) -> Stamp:
    return bulletin.stamp


def _picture(ledger: MarineLedger) -> MarineBulletin | None:
    # Twin formats share a ReportDateTime and are sent seconds apart, in either order.
    return max(
        ledger.pictures.values(),
        key=lambda bulletin: (bulletin.reported_at, bulletin.generation),
        default=None,
    )


def _with_icing(picture: MarineBulletin, ledger: MarineLedger) -> list[PlacedWarning]:
    """Only R08 has icing on the high seas, so an older format that comes first cannot lift it."""
    r08 = ledger.pictures.get(str(GENERATIONS["Ｒ０８"]), picture)
    if r08 is picture or any(each.warning.kind is MarineKind.ICING for each in picture.warnings):
        return picture.warnings
    return picture.warnings + [
        each
        for each in r08.warnings
        if each.warning.kind is MarineKind.ICING and each.warning.expires_at > picture.reported_at
    ]


def _standing_additions(
    ledger: MarineLedger, picture: MarineBulletin | None
) -> list[MarineBulletin]:
    additions = sorted(
        ledger.additions, key=lambda each: (each.reported_at, each.generation, each.stamp)
    )
    standing: list[MarineBulletin] = []
    for addition in additions:
        if picture and not _follows(addition, picture):
            continue
        if addition.sound:
            # A cancel voids the extra bulletins; a correction or a twin replaces its original.
            standing = [
                each
                for each in standing
                if each.scheduled
                or not (addition.canceled or each.reported_at == addition.reported_at)
            ]
        standing.append(addition)
    return standing


def _follows(addition: MarineBulletin, picture: MarineBulletin) -> bool:
    is_twin = addition.reported_at == picture.reported_at and addition.scheduled
    if is_twin and addition.generation != picture.generation:
        return addition.generation > picture.generation
    return addition.stamp > picture.stamp


def _overlay(placed: list[PlacedWarning], addition: MarineBulletin) -> list[PlacedWarning]:
    """Drop only what the addition restates, and what had expired when it was issued."""
    restated = {_identity(each, addition.sound) for each in addition.warnings}
    kept = [
        each
        for each in placed
        if _identity(each, addition.sound) not in restated
        and not (addition.warnings and each.warning.expires_at <= addition.reported_at)
    ]
    return kept + addition.warnings


def _identity(placed: PlacedWarning, may_change_class: bool) -> tuple[object, ...]:
    warning, detail = placed.warning, placed.warning.high_seas
    kind = warning.kind.phenomenon if may_change_class else warning.kind.value
    if detail is None or _subject(warning):
        return placed.area.code, kind, _subject(warning)
    # A low has no name, so only the very same shape is known to be the same warning.
    return kind, repr((detail.extents, detail.polygons, detail.positions))


def _subject(warning: MarineWarningInForce) -> str | None:
    """The typhoon's number or the sea's code, for a high-seas warning that has one."""
    if (detail := warning.high_seas) is None:
        return None
    return detail.cyclone.number if detail.cyclone else detail.area.code


def _areas(partition: str) -> Mapping[str, Area]:
    if partition == HIGH_SEAS_CODE:
        return {partition: HIGH_SEAS}
    return {code: Area(code, SEA_AREA_NAMES[code]) for code in areas_in(partition)}


def _compare(
    before: MarineState | None, after: MarineState | None, ending: Action
) -> list[Difference]:
    old, new = _by_topic(before), _by_topic(after)
    differences = []
    for what in sorted(old.keys() | new.keys()):
        was, now = old.get(what), new.get(what)
        if was == now:
            continue
        if not now:
            action = ending
        elif not was:
            action = Action.ISSUED
        elif now[0].kind.rank > was[0].kind.rank:
            action = Action.RAISED
        elif ending is not Action.LIFTED and len(now) < len(was):
            action = ending
        else:
            action = Action.LOWERED if now[0].kind.rank < was[0].kind.rank else Action.UPDATED
        differences.append(
            Difference(
                action,
                what,
                (now or old[what])[0].name,
                was[0].kind.value if was else None,
                now[0].kind.value if now else None,
            )
        )
    return differences


def _by_topic(state: MarineState | None) -> dict[str, list[MarineWarningInForce]]:
    """By `wind`, `fog:9050` or `wind:0909`; each list is worst first, as an entry's is."""
    topics = defaultdict(list)
    for warning in state.warnings if state else []:
        topics[":".join(filter(None, (warning.kind.phenomenon, _subject(warning))))].append(warning)
    return topics


VIEW = MarineView()
