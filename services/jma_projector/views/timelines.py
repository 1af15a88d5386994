"""The `timelines` view: each municipality's expected classes, joined with the likelihoods."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import datetime, timedelta
from typing import TypeVar

from msgspec.structs import replace

from jma_projector.folding.ordering import Stamp, Stamped, merge_by_key, newest
from jma_projector.view import HORIZON, View
from jmacore.elements.areas import Area, is_municipality_code
from jmacore.elements.series import Timed
from jmacore.elements.times import Period
from jmacore.event import Event
from jmacore.geography import MUNICIPALITIES, municipalities_in
from jmacore.model import Model
from jmacore.state import Action, Difference
from jmacore.telegram import InfoType, Telegram
from jmacore.weather.likelihood import AreaLikelihood, WarningLikelihood
from jmacore.weather.report_state import office_area
from jmacore.weather.timeline_state import (
    AreaTimeline,
    ExpectedHazard,
    ExpectedSpan,
    LikelySpan,
    LikelyWarning,
)
from jmacore.weather.warning import WeatherWarning
from jmacore.weather.warning_outlook import HazardGrade
from jmacore.weather.warning_series import MunicipalTimeline
from jmacore.weather.warning_timeline import WarningTimeline

R06_PREFERRED_FOR = timedelta(hours=12)
"""VPWP50 comes every six hours. One that is this much older than a VPWW54 gives way to it."""
_UNDATED_LIFE = timedelta(days=1)
_UNKNOWN_PERIOD = Period(None)
_FAR = "VPFW60"
# Marks the key of a faulty telegram, which is kept beside the last intact one.
_FAULTY = ":faulty"
_GRAVITY = {"advisory": 1, "warning": 2, "danger": 3, "emergency": 4, "medium": 1, "high": 2}

Row = TypeVar("Row", ExpectedHazard, LikelyWarning)
Issue = TypeVar("Issue")


class HazardIssue(Model):
    name: str | None
    reported_at: datetime
    hazards: list[ExpectedHazard]


class LikelihoodIssue(Model):
    reported_at: datetime
    likelihoods: list[LikelyWarning]


class TimelineLedger(Model):
    """One forecast area. Keys are `<area>:<data type code>`, and `:faulty` after that if it is."""

    hazards: dict[str, Stamped[HazardIssue]]
    likelihoods: dict[str, Stamped[LikelihoodIssue]]


class TimelinesView(View[TimelineLedger, AreaTimeline]):
    state_type = AreaTimeline
    ledger_type = TimelineLedger
    horizon = HORIZON

    def split(self, event: Event) -> Mapping[str, TimelineLedger]:
        telegram = event.telegram
        if telegram.info_type is InfoType.CANCEL:
            return {}
        series = telegram.code + (_FAULTY if event.problems else "")
        if isinstance(event, WarningLikelihood):
            return _likelihood_ledgers(telegram, series, event.areas)
        if isinstance(event, WarningTimeline):
            return _hazard_ledgers(telegram, series, event.timelines)
        if isinstance(event, WeatherWarning) and telegram.code == "VPWW54":
            quiet = [
                MunicipalTimeline(Area(area.code, area.name), [])
                for area in event.municipalities
                if area.complete and not area.in_force
            ]
            return _hazard_ledgers(telegram, series, quiet + event.timelines)
        return {}

    def merge(self, left: TimelineLedger, right: TimelineLedger) -> TimelineLedger:
        return TimelineLedger(
            merge_by_key(left.hazards, right.hazards, newest),
            merge_by_key(left.likelihoods, right.likelihoods, newest),
        )

    def entries(self, partition: str, ledger: TimelineLedger) -> Mapping[str, AreaTimeline]:
        issues: dict[str, list[Stamped[HazardIssue]]] = {}
        for key, issue in _mended(ledger.hazards, _mend_hazards).items():
            issues.setdefault(key.partition(":")[0], []).append(issue)
        likely: dict[str, list[Stamped[LikelihoodIssue]]] = {}
        for key, likelihood in _mended(ledger.likelihoods, _mend_likelihoods).items():
            for code in municipalities_in(key.partition(":")[0]):
                if office_area(code) == partition:
                    likely.setdefault(code, []).append(likelihood)
        entries = {}
        for code in sorted(issues.keys() | likely.keys()):
            best = max(issues[code], key=_preference).value if code in issues else None
            hazards, likelihoods = best.hazards if best else [], _joined(likely.get(code, []))
            if hazards or likelihoods:
                name = best.name if best and hazards else MUNICIPALITIES[code].name
                area = Area(code, name)
                entries[code] = AreaTimeline(area=area, hazards=hazards, likelihoods=likelihoods)
        return entries

    def differences(
        self,
        key: str,
        before: AreaTimeline | None,
        after: AreaTimeline | None,
        ledger: TimelineLedger,
    ) -> list[Difference]:
        if before is None:
            return [Difference(Action.ISSUED)]
        if after is None:
            return [Difference(Action.EXPIRED)]
        return _changed_parts(Action.UPDATED, before, after)

    def expiries(self, before: AreaTimeline, after: AreaTimeline | None) -> list[Difference]:
        if after is None:
            return [Difference(Action.EXPIRED)]
        return _changed_parts(Action.EXPIRED, before, after)


def _mended(
    issues: Mapping[str, Stamped[Issue]], mend: Callable[[Issue, Issue], Issue]
) -> dict[str, Stamped[Issue]]:
    """One issue for each area and code: a faulty one is made up from the intact one before it."""
    mended: dict[str, Stamped[Issue]] = {}
    for key in sorted(issues):
        issue, plain = issues[key], key.removesuffix(_FAULTY)
        if (intact := mended.get(plain)) is None:
            mended[plain] = issue
        elif issue.stamp > intact.stamp:
            mended[plain] = Stamped(issue.stamp, mend(intact.value, issue.value))
    return mended


def _mend_hazards(intact: HazardIssue, faulty: HazardIssue) -> HazardIssue:
    def peak(row: ExpectedHazard) -> int:
        return max((_GRAVITY.get(span.class_, 0) for span in row.periods), default=0)

    rows = _graver(intact.hazards, faulty.hazards, lambda row: (row.name, row.locality), peak)
    return replace(faulty, hazards=rows)


def _mend_likelihoods(intact: LikelihoodIssue, faulty: LikelihoodIssue) -> LikelihoodIssue:
    def peak(row: LikelyWarning) -> int:
        return max((_GRAVITY.get(span.rank, 0) for span in row.periods), default=0)

    rows = _graver(intact.likelihoods, faulty.likelihoods, lambda row: row.name, peak)
    return replace(faulty, likelihoods=rows)


def _graver(
    old: list[Row], new: list[Row], topic: Callable[[Row], object], peak: Callable[[Row], int]
) -> list[Row]:
    """The new rows, but the old ones on a topic where they reach higher."""
    reached: dict[object, int] = {}
    for row in new:
        reached[topic(row)] = max(peak(row), reached.get(topic(row), 0))
    kept = {topic(row) for row in old if peak(row) > reached.get(topic(row), -1)}
    return [row for row in new if topic(row) not in kept] + [
        row for row in old if topic(row) in kept
    ]


def _changed_parts(action: Action, before: AreaTimeline, after: AreaTimeline) -> list[Difference]:
    parts = ("hazards", "likelihoods")
    return [Difference(action, p) for p in parts if getattr(before, p) != getattr(after, p)]


def _hazard_ledgers(
    telegram: Telegram, series: str, timelines: list[MunicipalTimeline]
) -> dict[str, TimelineLedger]:
    ledgers: dict[str, TimelineLedger] = {}
    stamp = Stamp.of(telegram)
    for timeline in timelines:
        code = timeline.area.code
        if code and is_municipality_code(code):
            hazards = list(_hazards(telegram, timeline))
            issue = HazardIssue(timeline.area.name, telegram.reported_at, hazards)
            ledger = ledgers.setdefault(office_area(code), TimelineLedger({}, {}))
            ledger.hazards[f"{code}:{series}"] = Stamped(stamp, issue)
    return ledgers


def _hazards(telegram: Telegram, timeline: MunicipalTimeline) -> Iterator[ExpectedHazard]:
    for row in timeline.rows:
        for course in row.outlook.hazards:
            spans = _spans(course.grades)
            yield ExpectedHazard(
                phenomenon=course.phenomenon,
                name=course.name,
                locality=course.locality,
                periods=spans,
                afterwards=course.afterwards.class_ if course.afterwards else None,
                source=telegram.code,
                expires_at=_last_end(telegram, (span.end for span in spans)),
            )


def _spans(grades: list[Timed[HazardGrade]]) -> list[ExpectedSpan]:
    spans: list[ExpectedSpan] = []
    for timed in grades:
        period, grade = timed.period or _UNKNOWN_PERIOD, timed.value
        start = period.start
        if start and spans:
            last = spans[-1]
            if (last.end, last.class_, last.level) == (start, grade.class_, grade.level):
                start = spans.pop().start
        spans.append(ExpectedSpan(start, period.end, grade.class_, grade.level))
    return spans


def _likelihood_ledgers(
    telegram: Telegram, series: str, areas: list[AreaLikelihood]
) -> dict[str, TimelineLedger]:
    ledgers: dict[str, TimelineLedger] = {}
    for area in areas:
        likelihoods = list(_likelihoods(telegram, area))
        if not likelihoods:
            continue
        issue = Stamped(Stamp.of(telegram), LikelihoodIssue(telegram.reported_at, likelihoods))
        for partition in {office_area(code) for code in municipalities_in(area.area.code or "")}:
            ledger = ledgers.setdefault(partition, TimelineLedger({}, {}))
            ledger.likelihoods[f"{area.area.code}:{series}"] = issue
    return ledgers


def _likelihoods(telegram: Telegram, area: AreaLikelihood) -> Iterator[LikelyWarning]:
    for each in area.likelihoods:
        spans = []
        for timed in each.periods:
            period = timed.period or _UNKNOWN_PERIOD
            spans.append(LikelySpan(period.start, period.end, timed.value.rank, timed.value.level))
        yield LikelyWarning(
            phenomenon=each.phenomenon,
            name=each.name,
            area=area.area,
            periods=spans,
            text=each.text,
            source=telegram.code,
            expires_at=_last_end(telegram, (span.end for span in spans)),
        )


def _last_end(telegram: Telegram, ends: Iterable[datetime | None]) -> datetime:
    return max(filter(None, ends), default=telegram.reported_at + _UNDATED_LIFE)


def _preference(issue: Stamped[HazardIssue]) -> tuple[datetime, Stamp]:
    lead = R06_PREFERRED_FOR if issue.stamp.code == "VPWP50" else timedelta()
    return issue.value.reported_at + lead, issue.stamp


def _joined(issues: list[Stamped[LikelihoodIssue]]) -> list[LikelyWarning]:
    """The newest for the next days, then the newest for the days that it does not cover."""
    near = _newest_likelihoods(issue for issue in issues if issue.stamp.code != _FAR)
    far = _newest_likelihoods(issue for issue in issues if issue.stamp.code == _FAR)
    if not near:
        return far
    covered = max(each.expires_at for each in near)
    beyond = (
        replace(each, periods=[span for span in each.periods if not span.end or span.end > covered])
        for each in far
    )
    return near + [each for each in beyond if each.periods]


def _newest_likelihoods(issues: Iterable[Stamped[LikelihoodIssue]]) -> list[LikelyWarning]:
    # VPFD61 and VPFD60 are twins, and the higher number says more.
    best = max(issues, key=lambda i: (i.value.reported_at, i.stamp.code, i.stamp), default=None)
    return best.value.likelihoods if best else []


VIEW = TimelinesView()
