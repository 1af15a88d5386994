"""The likelihood of a warning from today to the fifth day, as one chart (No. 417, 別紙１).

JMA sends it in two halves, and the later one may be for a wider area.
"""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta

from msgspec.structs import replace

from jma_render import marks
from jma_render.errors import FormError
from jma_render.frame import Frame, frame_of
from jma_render.timeline import likelihoods
from jma_render.timeline.chart import Chart, Timeline
from jma_render.wording import UNKNOWN, day, distinct, era_time, phrase
from jmacore.elements.series import Timed
from jmacore.elements.times import Period
from jmacore.event import Event
from jmacore.geography import municipalities_in
from jmacore.trust import Standing
from jmacore.weather.likelihood import (
    AreaLikelihood,
    Likelihood,
    PhenomenonLikelihood,
    WarningLikelihood,
)
from jmacore.weather.timeline_state import AreaTimeline, LikelyWarning

TITLE = "警報級の可能性（5日先まで）"
_FAR = "VPFW60"
_LONGEST_GAP = timedelta(days=1)


def of_events(events: Sequence[Event]) -> tuple[Frame, Timeline]:
    """For each area, the newest of each half. Raises FormError unless they make a chart."""
    issues = sorted(_checked(events), key=lambda each: (each.telegram.sent_at, each.telegram.code))
    near = {a.area.code: (e, a) for e in issues if e.telegram.code != _FAR for a in e.areas}
    far = [(e, a) for e in reversed(issues) if e.telegram.code == _FAR for a in e.areas]
    if not (near and far):
        raise FormError("five-days needs a VPFD60 or VPFD61, and a VPFW60")
    charts, used = [], []
    for first_issue, first in near.values():
        later_issue, later = next(((e, a) for e, a in far if _meet(first, a)), (None, None))
        if later and not _follows(first, later):
            raise FormError("the VPFW60's days do not follow those of the VPFD60 or VPFD61")
        charts.append(_chart(first, later))
        used += [first_issue, *filter(None, [later_issue])]
    if not any(each.telegram.code == _FAR for each in used):
        raise FormError("five-days needs both telegrams to be for the same area")
    return _frame(used), Timeline(charts, likelihoods.LEGEND, [])


def of_entries(
    entries: Sequence[AreaTimeline], now: datetime, standing: Standing, *, replayed: bool
) -> tuple[Frame, Timeline]:
    """From entries of the `timelines` view, which keeps the ranks and not the amounts."""
    charts: list[Chart] = []
    for entry in entries:
        first = _half([each for each in entry.likelihoods if each.source != _FAR])
        later = _half([each for each in entry.likelihoods if each.source == _FAR])
        if first:
            chart = _chart(first, later)
        elif later:
            chart = likelihoods.chart_of(later)
            chart.notes.append("明日までの予報がありません。")
        else:
            continue
        if chart not in charts:
            charts.append(chart)
    frame = Frame(
        title=phrase(*distinct(entry.area.name for entry in entries), TITLE),
        issued=f"{era_time(now)}　現在",
        code=" ".join(distinct(row.source for entry in entries for row in entry.likelihoods)),
        tags="【再生】" if replayed else "",
        caveats=list(_doubts(standing)),
    )
    return frame, Timeline(charts, likelihoods.LEGEND, [])


def _doubts(standing: Standing) -> Iterator[str]:
    if standing.stale:
        yield "【注意】受信が途絶えているか遅れており、最新でないおそれがあります。"
    # The expected classes by period are no part of this chart.
    if missing := [each for each in standing.missing if each != "timeline:hazards"]:
        yield f"【注意】一部の情報が欠けています（{'、'.join(missing)}）。"


def _checked(events: Sequence[Event]) -> Iterable[WarningLikelihood]:
    if len({event.telegram.status for event in events}) > 1:
        raise FormError("a drill or a test is never put in one chart with anything else")
    for event in events:
        if not isinstance(event, WarningLikelihood):
            raise FormError(f"five-days has no use for {event.telegram.code} ({event.type})")
        if marks.is_cancelled(event):
            raise FormError(f"this {event.telegram.code} is a cancellation")
        yield event


def _frame(issues: list[WarningLikelihood]) -> Frame:
    frames = [frame_of(issue) for issue in issues]
    return Frame(
        title=TITLE,
        issued="\n".join(distinct(phrase(each.title, each.issued) for each in frames)),
        code=" ".join(distinct(each.code for each in frames)),
        tags="".join(distinct(each.tags for each in frames)),
        drill=frames[0].drill,
        caveats=distinct(caveat for each in frames for caveat in each.caveats),
        notices=distinct(text for each in frames for text in (each.headline, *each.notices)),
    )


def _half(rows: list[LikelyWarning]) -> AreaLikelihood | None:
    def row_of(row: LikelyWarning) -> PhenomenonLikelihood:
        periods = [
            Timed(Period(each.start, each.end), Likelihood(each.rank, None, each.level))
            for each in row.periods
        ]
        return PhenomenonLikelihood(row.phenomenon, row.name, periods, row.text)

    return AreaLikelihood(rows[0].area, list(map(row_of, rows)), []) if rows else None


def _meet(first: AreaLikelihood, later: AreaLikelihood) -> bool:
    one, other = first.area.code or "", later.area.code or ""
    return one == other or not set(municipalities_in(one)).isdisjoint(municipalities_in(other))


def _times(area: AreaLikelihood) -> list[datetime]:
    periods = (timed.period for each in area.likelihoods for timed in each.periods)
    return sorted(at for period in periods if period for at in (period.start, period.end) if at)


def _follows(first: AreaLikelihood, later: AreaLikelihood) -> bool:
    one, other = _times(first), _times(later)
    return not (one and other) or other[0] - _LONGEST_GAP <= one[-1] < other[-1]


def _chart(first: AreaLikelihood, later: AreaLikelihood | None) -> Chart:
    if later is None:
        chart = likelihoods.chart_of(first)
        chart.notes.append("明後日以降の予報がありません。")
        return chart
    covered = max(_times(first), default=None)
    rows = {each.name: each for each in first.likelihoods}
    for each in later.likelihoods:
        beyond = [timed for timed in each.periods if _ends_after(timed.period, covered)]
        earlier = rows.get(each.name) or replace(each, periods=[])
        text = "\n".join(distinct((earlier.text, each.text))) or None
        rows[each.name] = replace(earlier, periods=earlier.periods + beyond, text=text)
    chart = likelihoods.chart_of(replace(first, likelihoods=list(rows.values())))
    if later.area.code != first.area.code:
        wider = later.area.name or UNKNOWN
        chart.notes.append(f"{day(covered)}以降は、{wider}の警報級の可能性を表示。")
    return chart


def _ends_after(period: Period | None, time: datetime | None) -> bool:
    return period is None or period.end is None or time is None or period.end > time
