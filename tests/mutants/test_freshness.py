"""Each thing that a fresh or complete answer rests on."""

import pytest

from jma_projector.registry import views_of
from jmacore.catalog import DOMAINS
from jmacore.trust import Evidence, Question, judge
from tests.support import marine, volcanoes
from tests.support.views import project
from tests.support.warnings import warning_event
from tests.trust.test_judging import CHIYODA, NARA, NOON, account, after, standing

VIEWS = {view.name: view for view in views_of(DOMAINS)}


def missing(view, events, now=NOON, **asked):
    evidence = Evidence(accounts={domain: account(domain) for domain in DOMAINS})
    entries = {VIEWS[view].state_type: project(VIEWS[view], events)}
    return judge(evidence, Question(**asked), entries, now).missing


@pytest.mark.parametrize(
    "fault", [{"fresh_until": NOON}, {"fresh_until": None}, {"in_step_at": None}, {"as_of": None}]
)
def test_a_source_or_a_lane_that_cannot_vouch_makes_it_stale(fault):
    assert standing(["tsunami"], account("tsunami", **fault)).stale


@pytest.mark.parametrize("behind", ["as_of", "in_step_at"])
def test_an_answer_is_as_of_whichever_is_behind(behind):
    assert standing(["tsunami"], account("tsunami", **{behind: after(-5)})).as_of == after(-5)


def test_one_view_that_was_never_in_step_leaves_the_answer_with_no_time():
    assert standing(["tsunami", "quakes"], account("tsunami")).as_of is None


def test_a_view_with_no_account_is_missing():
    assert standing(["tsunami"]).missing == ("view:tsunami",)


def test_each_town_that_no_telegram_has_named_is_in_doubt():
    rain = [warning_event("VPWW55", {CHIYODA: ["03"]})]
    assert "prefecture:29" in missing("warnings", rain, towns=[CHIYODA, NARA])
    neighbour = missing("warnings", rain, towns=["1310200"], hazards=["rain"])
    assert neighbour == ("phenomenon:rain",)


def test_a_prefectures_volcanoes_are_missing_until_their_level_stands():
    def is_missing(*events):
        return "volcano:315" in missing("volcanoes", events, prefectures=["14"])

    warning = volcanoes.warning(0, "15", {volcanoes.HAKONE_TOWN: "01"})
    assert is_missing(volcanoes.commentary(0, {"506": "11"}, "506"))
    assert not is_missing(warning)
    assert is_missing(warning, volcanoes.cancel("VFVO50", 1))
    assert is_missing(volcanoes.flash(0))
    assert "volcano:506" not in missing("volcanoes", [warning], prefectures=["14"])


def test_a_sea_whose_warning_has_expired_is_no_all_clear():
    warned = [marine.regional(3, ("3010", "22"))]
    assert missing("marine", warned, keys=["3010"]) == ()
    assert missing("marine", warned, after(days=2), keys=["3010"]) == ("sea:3010",)
