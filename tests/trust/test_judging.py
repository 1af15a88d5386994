"""The rules of `stale` and `missing`, with no bus."""

from datetime import UTC, datetime, timedelta

import msgspec
import pytest

import jmacore
from jma_api.routes import landslides, rivers, tsunami, volcanoes
from jma_projector.registry import views_of
from jma_runtime.pipeline.progress import Progress
from jma_runtime.trust.pace import Pace
from jma_runtime.trust.sources import Sources
from jmacore.catalog import DOMAINS
from jmacore.heartbeat import Coverage, Heartbeat
from jmacore.trust import Account, Evidence, Question, causes, judge, series
from jmacore.trust.gaps import narrowed
from jmacore.trust.sniffing import sniff
from jmacore.views import state_class
from tests.support import corpus, seismic
from tests.support.api import client
from tests.support.warnings import summary_event, warning_event, warning_telegram

NOON = datetime(2024, 7, 1, 3, tzinfo=UTC)
CHIYODA, NARA = "1310100", "2920200"


def after(seconds=0, **more):
    return NOON + timedelta(seconds=seconds, **more)


def account(domain, **fields):
    healthy = Account(
        domain=domain,
        sent_at=NOON,
        mode="live",
        clock=None,
        has_source=True,
        as_of=NOON,
        fresh_until=after(days=30),
        covered_since=after(days=-7),
        in_step_at=NOON,
        heard=[],
        gaps=[],
    )
    return msgspec.structs.replace(healthy, **fields)


def standing(views, *accounts, now=NOON, question=None, **evidence):
    known = Evidence(accounts={each.domain: each for each in accounts}, **evidence)
    return judge(known, question or Question(), {state_class(v): {} for v in views}, now)


def beat(source, coverage):
    return Heartbeat(
        source=source,
        instance="a",
        sent_at=NOON,
        interval_seconds=10,
        healthy=coverage.fresh,
        detail=None,
        domains={"quake": coverage},
    )


@pytest.mark.parametrize(
    "path", ["/v1/tsunami", "/v1/rivers?area=0636700", "/v1/landslides?prefecture=13"]
)
def test_silence_is_an_all_clear_only_under_a_longer_coverage(path):
    def missing(covered):
        routers = [tsunami.router, rivers.router, landslides.router]
        return client(routers, [], [], NOON, covered=covered).get(path).json()["missing"]

    assert missing(timedelta(days=7)) == []
    assert missing(timedelta(days=1))[0].startswith("view:")
    assert missing(None)[0].startswith("view:")


def test_a_town_s_own_volcanoes_are_missing_whatever_the_coverage():
    http = client([volcanoes.router], [], [], NOON, covered=timedelta(days=365))
    ogasawara = set(http.get("/v1/volcanoes?area=13421").json()["missing"])
    # 西之島 and 硫黄島, and not 桜島.
    assert {"volcano:326", "volcano:329"} <= ogasawara
    assert "volcano:506" not in ogasawara
    assert http.get("/v1/volcanoes?area=27100").json()["missing"] == ["view:volcanoes"]


@pytest.mark.parametrize(
    ("view", "given", "fresh_for"),
    [("tsunami", None, 9), ("rivers", None, 30), ("tsunami", timedelta(seconds=60), 60)],
)
def test_urgent_views_go_stale_sooner_unless_a_limit_is_given(view, given, fresh_for):
    own = account(state_class(view).domains[0])
    assert not standing([view], own, now=after(fresh_for - 0.5), stale_after=given).stale
    assert standing([view], own, now=after(fresh_for), stale_after=given).stale


def test_a_view_with_no_source_is_stale_alone_and_missing_beside_others():
    none = {"has_source": False, "as_of": None, "fresh_until": None, "covered_since": None}
    accounts = account("tsunami"), account("eew", **none), account("typhoon", **none)
    assert standing(["eew"], *accounts).stale
    both = standing(["tsunami", "eew"], *accounts)
    assert (both.stale, both.missing, both.as_of) == (False, ("view:eew",), NOON)
    assert standing(["tsunami", "typhoons"], *accounts).stale
    partial = standing(["tsunami", "typhoons"], *accounts, question=Question(partial=True))
    assert (partial.stale, partial.missing) == (False, ("view:typhoons",))


def test_a_source_that_is_down_is_not_taken_for_one_that_does_not_exist():
    down = account("eew", as_of=None, fresh_until=None, covered_since=None)
    assert standing(["tsunami", "eew"], account("tsunami"), down).stale


def test_what_could_not_be_checked_or_read_is_stale():
    gap = causes.not_checked("dead-letters", "refused", ["tsunami"], NOON)
    found = standing(["tsunami"], account("tsunami", gaps=[gap]))
    assert (found.stale, found.missing) == (True, ("unchecked:dead-letters",))
    assert standing(["tsunami"], account("tsunami"), unreadable=["tsunami"]).stale
    assert standing(["tsunami"]).stale


def lost(xml, name=None):
    return causes.unreadable(sniff(xml[:-100], name=name), id="x", detail="", opened_at=after(60))


def is_closed(gap, *events):
    for event in events:
        for word in series.words_of(event, after(120)):
            gap = narrowed(gap, word)
    return not gap.touches


def test_a_gap_lapses_once_any_warning_in_it_would_have_been_repeated():
    own = account("tsunami", gaps=[lost(seismic.tsunami_warning({"210": "warning"}))])
    assert standing(["tsunami"], own, now=after(days=1)).missing == ("x",)
    assert standing(["tsunami"], own, now=after(days=3)).missing == ()


def test_a_gap_concerns_only_its_places_and_hazards():
    gap = lost(warning_telegram("VPWW55", {CHIYODA: ["03"]}), "0_VPWW55_130000.xml")

    def shown(**asked):
        found = standing(["warnings"], account("weather", gaps=[gap]), question=Question(**asked))
        return "x" in found.missing

    assert [shown(), shown(towns=[CHIYODA], hazards=["rain"]), shown(prefectures=["13"])] == [
        True
    ] * 3
    assert [shown(towns=[NARA]), shown(prefectures=["29"]), shown(hazards=["wind"])] == [False] * 3


@pytest.mark.parametrize(
    ("event", "closes"),
    [
        (warning_event("VPWW55", {CHIYODA: []}, sent="2024-07-01T03:01:00Z"), True),
        (warning_event("VPWW55", {CHIYODA: []}, sent="2024-07-01T02:59:00Z"), False),
        (warning_event("VPWW55", {NARA: []}, sent="2024-07-01T03:01:00Z"), False),
        (warning_event("VPWW58", {CHIYODA: []}, sent="2024-07-01T03:01:00Z"), False),
        (warning_event("VPWW54", {CHIYODA: []}, sent="2024-07-01T03:01:00Z"), False),
        (summary_event(national=False, sent="2024-07-01T03:05:00Z"), False),
        (summary_event(national=False, sent="2024-07-01T03:15:00Z"), True),
    ],
    ids=["newer", "older", "elsewhere", "wind", "older format", "lagging summary", "summary"],
)
def test_what_makes_up_for_a_lost_rain_warning(event, closes):
    xml = warning_telegram("VPWW55", {CHIYODA: ["03"]}, sent="2024-07-01T03:00:00Z")
    assert is_closed(lost(xml, "0_VPWW55_130000.xml"), event) == closes


def test_a_telegram_of_the_same_second_closes_a_gap_only_if_it_came_after():
    xml = seismic.tsunami_warning({"210": "warning"}, sent=NOON.isoformat())
    gap, event = lost(xml), jmacore.decode(xml)
    (earlier,) = series.words_of(event, after(30))
    assert narrowed(gap, earlier) == gap
    assert is_closed(gap, event)


def test_information_does_not_make_up_for_a_lost_tsunami_warning():
    gap = lost(seismic.tsunami_warning({"210": "warning"}, sent=NOON.isoformat()))
    later = seismic.tsunami_information({"210": "advisory"}, sent=after(30).isoformat())
    assert not is_closed(gap, jmacore.decode(later))


def test_the_undamaged_corpus_opens_no_gap_and_feeds_only_the_views_that_say_so():
    views = views_of(DOMAINS)
    for file in corpus.paths("*/*"):
        if file.parent.name != "not-telegrams":
            event = corpus.decode_file(file)
            assert causes.damaged(event, NOON) is None, file.name
            fed = {view.name for view in views if view.split(event)}
            assert fed <= set(series.views_fed(event.type, event.telegram.code)), file.name


def test_a_busy_lane_is_in_step_as_of_the_messages_that_it_has_finished():
    pace = Pace()
    pace.observe(after(0), 100, Progress(backlog=9, done_through=90, attended=True))
    pace.observe(after(2), 110, Progress(backlog=9, done_through=99, attended=True))
    assert pace.in_step_at is None
    pace.observe(after(4), 120, Progress(backlog=9, done_through=105, attended=True))
    assert pace.in_step_at == after(0)


def test_an_idle_lane_with_no_worker_is_not_in_step():
    pace = Pace()
    pace.observe(after(0), 5, Progress(backlog=0, done_through=5, attended=True))
    pace.observe(after(2), 5, Progress(backlog=0, done_through=5, attended=False))
    assert pace.in_step_at == after(0)


def test_one_fresh_source_is_enough_until_it_has_missed_three_heartbeats():
    sources = Sources()
    sources.hear(beat("feeds", Coverage(after(-900), False)), NOON)
    sources.hear(beat("dmdata", Coverage(NOON, True)), NOON)
    assert (sources.as_of("quake"), sources.fresh_until("quake")) == (NOON, after(30))
    assert (sources.as_of("eew"), sources.fresh_until("eew")) == (None, None)


@pytest.mark.parametrize(("stopped", "since"), [(-50, -1000), (-200, -100)])
def test_the_coverage_of_two_sources_adds_up_only_where_it_joins(stopped, since):
    sources = Sources()
    sources.hear(beat("feeds", Coverage(after(stopped), False, after(-1000))), NOON)
    sources.hear(beat("dmdata", Coverage(NOON, True, after(-100))), NOON)
    assert sources.covered_since("quake") == after(since)


def test_after_the_monthly_commentary_no_town_waits_for_a_level_that_never_comes():
    monthly = corpus.event("official/44_01_01*")
    http = client([volcanoes.router], views_of(["volcano"]), [monthly])
    # Nikko: the commentary has no 男体山.
    assert "volcano:342" not in http.get("/v1/volcanoes?area=09206").json()["missing"]
