"""The `quakes` view: each quake, merged from its kinds of report."""

from collections.abc import Mapping
from datetime import datetime, timedelta

from msgspec.structs import replace

from jma_projector.folding.ordering import Stamped, merge_by_key
from jma_projector.folding.seismic import has_damaged_shaking, quake_key
from jma_projector.folding.statements import Statement
from jma_projector.view import HORIZON, View, direction
from jma_projector.views.quakes.felt_areas import combine, felt_areas
from jmacore.event import Event
from jmacore.jst import JST
from jmacore.model import Model
from jmacore.quake.base import SetPhrases
from jmacore.quake.earthquake import Earthquake
from jmacore.quake.long_period import LongPeriodReport
from jmacore.quake.report import QuakeReport
from jmacore.quake.scales import Intensity, LongPeriodClass, strongest
from jmacore.quake.state import QuakeState, ShakenPrefecture
from jmacore.state import Action, Difference

_FLASH, _HYPOCENTER, _DETAIL = "VXSE51", "VXSE52", "VXSE53"
_UPDATE, _LONG_PERIOD = "VXSE61", "VXSE62"
_LONGEST_DELAY = timedelta(days=30)


class QuakeFacts(Model, kw_only=True):
    earthquake: Earthquake | None
    detected_at: datetime | None
    """Only from a flash, which has no `earthquake`."""
    max_intensity: Intensity | None
    max_long_period_class: LongPeriodClass | None
    prefectures: list[ShakenPrefecture]
    tsunami_comment: SetPhrases | None
    comment: str | None
    damaged: bool = False
    """Its intensities may be short, so they add to those of the other kinds of report."""


class QuakeLedger(Model):
    reports: dict[str, Statement[QuakeFacts]]
    """By code: each kind of report is a series of its own."""


Reports = dict[str, Stamped[QuakeFacts]]


class QuakesView(View[QuakeLedger, QuakeState]):
    state_type = QuakeState
    ledger_type = QuakeLedger
    horizon = HORIZON + timedelta(days=1)

    def split(self, event: Event) -> Mapping[str, QuakeLedger]:
        if not isinstance(event, QuakeReport | LongPeriodReport) or not (key := quake_key(event)):
            return {}
        statement = Statement.of(
            event.telegram, _facts(event), is_damaged=has_damaged_shaking(event)
        )
        return {key: QuakeLedger({event.telegram.code: statement})}

    def merge(self, left: QuakeLedger, right: QuakeLedger) -> QuakeLedger:
        return QuakeLedger(merge_by_key(left.reports, right.reports, Statement.merge))

    def entries(self, partition: str, ledger: QuakeLedger) -> Mapping[str, QuakeState]:
        settled = {code: each.settled(_raised) for code, each in ledger.reports.items()}
        standing = {code: s.standing for code, s in settled.items() if s.standing}
        reports = standing or {code: s.said for code, s in settled.items() if s.said}
        cancels = [each.cancel for each in ledger.reports.values() if each.cancel]
        stamps = [report.stamp for report in reports.values()] or cancels
        first_sent = min(stamps).sent_at
        return {partition: _state(partition, reports, first_sent, canceled=not standing)}

    def differences(
        self, key: str, before: QuakeState | None, after: QuakeState | None, ledger: QuakeLedger
    ) -> list[Difference]:
        if after is None:
            return [Difference(Action.EXPIRED)]
        old, new = before.max_intensity if before else None, after.max_intensity
        if after.canceled:
            return [] if before and before.canceled else [Difference(Action.CANCELED, before=old)]
        if before is None or before.canceled:
            return [Difference(Action.ISSUED, after=new)]
        withdrawn = [code for code in before.reports if code not in after.reports]
        differences = [Difference(Action.CANCELED, code) for code in withdrawn]
        if old != new:
            action = direction(_rank(old), _rank(new))
            differences.append(Difference(action, "max_intensity", None, old, new))
        return differences + [
            Difference(Action.UPDATED, what)
            for what in ("hypocenter", "magnitude", "max_long_period_class", "prefectures")
            if getattr(before, what) != getattr(after, what)
        ]


def _facts(event: QuakeReport | LongPeriodReport) -> QuakeFacts:
    is_long_period = isinstance(event, LongPeriodReport)
    return QuakeFacts(
        earthquake=event.earthquake,
        detected_at=event.telegram.target_at if event.telegram.code == _FLASH else None,
        max_intensity=event.max_intensity,
        max_long_period_class=(
            event.max_long_period_class if isinstance(event, LongPeriodReport) else None
        ),
        prefectures=felt_areas(event.prefectures),
        # A long-period report's comments are about itself.
        tsunami_comment=None if is_long_period else event.comments.forecast,
        comment=None if is_long_period else event.comments.free_form,
        damaged=has_damaged_shaking(event),
    )


def _raised(older: QuakeFacts, newer: QuakeFacts) -> QuakeFacts:
    """A damaged report, with nothing in it below what was said before."""
    swaying = filter(None, (newer.max_long_period_class, older.max_long_period_class))
    return replace(
        newer,
        earthquake=newer.earthquake or older.earthquake,
        max_intensity=strongest((newer.max_intensity, older.max_intensity)),
        max_long_period_class=max(swaying, key=lambda each: each.rank, default=None),
        prefectures=combine([*newer.prefectures, *older.prefectures]),
        tsunami_comment=newer.tsunami_comment or older.tsunami_comment,
    )


def _state(event_id: str, reports: Reports, first_sent: datetime, *, canceled: bool) -> QuakeState:
    newest_first = _newest_first(reports, *reports)
    located = _earthquake(reports, _HYPOCENTER, _DETAIL) or _earthquake(reports, *reports)
    refined = _earthquake(reports, _UPDATE) or located
    origin_time = located.origin_time if located else None
    arrival_time = (located.arrival_time if located else None) or next(
        (facts.detected_at for facts in newest_first if facts.detected_at), None
    )
    time = origin_time or arrival_time
    # A garbled time must neither hide the quake nor pin it to the top of the list.
    if time is None or not first_sent - _LONGEST_DELAY <= time <= first_sent + timedelta(hours=1):
        time = first_sent.astimezone(JST)
    felt = _felt(reports)
    long_period = reports.get(_LONG_PERIOD)
    return QuakeState(
        event_id=event_id,
        time=time,
        origin_time=origin_time,
        arrival_time=arrival_time,
        hypocenter=refined.hypocenter if refined else None,
        magnitude=refined.magnitude if refined else None,
        max_intensity=strongest(facts.max_intensity for facts in felt),
        max_long_period_class=long_period.value.max_long_period_class if long_period else None,
        prefectures=combine(prefecture for facts in felt for prefecture in facts.prefectures),
        tsunami_comment=next(
            (f.tsunami_comment for f in _by_weight(reports) if f.tsunami_comment), None
        ),
        comment=next((facts.comment for facts in newest_first if facts.comment), None),
        reports=sorted(reports),
        canceled=canceled,
        expires_at=time + HORIZON,
    )


def _newest_first(reports: Reports, *codes: str) -> list[QuakeFacts]:
    chosen = (reports[code] for code in codes if code in reports)
    return [report.value for report in sorted(chosen, key=lambda r: r.stamp, reverse=True)]


def _by_weight(reports: Reports) -> list[QuakeFacts]:
    """A flash knows nothing of a tsunami, so its stock phrase yields to any located report's."""
    return _newest_first(reports, *(reports.keys() - {_FLASH})) + _newest_first(reports, _FLASH)


def _earthquake(reports: Reports, *codes: str) -> Earthquake | None:
    return next((f.earthquake for f in _newest_first(reports, *codes) if f.earthquake), None)


def _felt(reports: Reports) -> list[QuakeFacts]:
    """The reports that the intensities come from. A newer flash adds to the detailed map."""
    detail, flash, long_period = (
        report if (report := reports.get(code)) and report.value.max_intensity else None
        for code in (_DETAIL, _FLASH, _LONG_PERIOD)
    )
    if detail and flash and (flash.stamp.sent_at > detail.stamp.sent_at or detail.value.damaged):
        return [detail.value, flash.value]
    best = detail or flash or long_period
    return [best.value] if best else []


def _rank(intensity: Intensity | None) -> int | None:
    return None if intensity is None or intensity is Intensity.UNKNOWN else intensity.rank


VIEW = QuakesView()
