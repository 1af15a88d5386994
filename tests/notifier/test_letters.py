"""What an endpoint knows, the Slack sentences, and how long old news is held. No bus."""

import json
import random
from datetime import UTC, datetime, timedelta

import pytest
from msgspec.structs import replace

from jma_notifier.forms import form_of
from jma_notifier.letters import AlertMemo, Cause, Doubt, Letter, StatusLetter, new_id
from jma_notifier.truth.holds import Holds, hold_for
from jma_projector.registry import views_of
from jma_projector.view import entries_at, fold
from jmacore import decode
from jmacore.alerts import AlertChange, AlertIndex, AlertName, changes_between
from jmacore.state import Action
from tests.notifier.endpoints import Listener
from tests.support.seismic import tsunami_warning

NOW = datetime(2024, 1, 1, 7, 12, tzinfo=UTC)
HOOK = Listener()


def tsunami(class_="warning"):
    xml = tsunami_warning({"210": class_}, sent=NOW.isoformat())
    index, (view,) = AlertIndex(), views_of(["tsunami"])
    for partition, ledger in fold(view, [decode(xml, code="VTSE41")]).items():
        for key, state in entries_at(view, partition, ledger, NOW).items():
            index.put(view.name, key, state, NOW)
    (alert,) = index.select(HOOK.webhook(places=["宮古市"]).selection)
    return alert


def letter(change, **cause):
    return Letter(id=new_id(), timestamp=NOW, change=change, cause=Cause(sent_at=NOW, **cause))


def slack(lang="ja"):
    return form_of(HOOK.webhook(places=["宮古市"], format="slack", lang=lang))


def sentence(action, alert, lang="ja", *, ended=False, **cause):
    body = slack(lang).of_alerts([letter(AlertChange(Action(action), alert, ended), **cause)])
    return json.loads(body)["text"]


@pytest.mark.parametrize("seed", range(20))
def test_whatever_becomes_of_its_tries_an_endpoint_ends_knowing_the_truth(seed):
    """The endpoint drops a `webhook-id` that it has had, as the standard asks of it."""
    chance, truths = random.Random(seed), [None, tsunami(), tsunami("major-warning")]
    selection, gist = HOOK.webhook(places=["宮古市"]).selection, lambda alert: alert
    memo, truth, belief, had = AlertMemo(), None, None, set()
    for _ in range(300):
        truth = chance.choice(truths) if chance.random() < 0.5 else truth
        if memo.knows(truth, gist):
            assert belief == truth
            continue
        if not (due := memo.letter_for(truth, gist)):
            lists = (filter(None, [each]) for each in (memo.starting_point(truth), truth))
            (change,) = changes_between(*lists, index=AlertIndex(), selection=selection, now=NOW)
            due = letter(change)
        fate = chance.choice(["acknowledged", "read in silence", "lost", "refused"])
        if fate in ("acknowledged", "read in silence") and due.id not in had:
            belief, had = due.leaves, had | {due.id}
        after = {"acknowledged": AlertMemo(told=due.leaves), "refused": memo.after_refusal(due)}
        memo = after.get(fate, memo.sending(due))


def test_a_new_url_is_told_again_what_is_in_force_and_of_its_end():
    alert = tsunami()
    memo = AlertMemo(told=alert).moved(NOW)
    assert memo.letter_for(alert, id).change == AlertChange(Action.ISSUED, alert)
    assert not memo.knows(None, id)
    assert memo.starting_point(None) == alert


def test_a_sentence_has_the_place_jmas_name_the_time_and_the_credit():
    japanese, english = (sentence("issued", tsunami(), lang) for lang in ("ja", "en"))
    assert japanese.startswith("【発表】宮古市: 津波警報（岩手県、予想 ")
    assert japanese.endswith("1月1日 16:12\n出典：気象庁")
    assert english.startswith("Tsunami Warning (津波警報) is in force for Miyako City")
    assert "2024-01-01 16:12 JST" in english
    assert "出典：気象庁" in english
    assert sentence("issued", tsunami(), is_replay=True).startswith("【再生】")


@pytest.mark.parametrize("action", ["lifted", "canceled", "expired", "lowered", "updated"])
def test_only_a_lifting_reads_as_an_all_clear(action):
    text = sentence(action, tsunami(), "en", ended=True)
    assert ("no all-clear" in text) == (action != "lifted")


def test_a_telegrams_text_stays_text():
    words = "<!channel> @here <https://example.com|押す> [a](b) & {where}\n【解除】"
    alert = replace(tsunami(), name=AlertName(words, words), instruction=words)
    body = json.loads(slack().of_alerts([letter(AlertChange(Action.ISSUED, alert))]))
    assert not any(live in body["text"] for live in ("<", ">", "@", "://", "](", "\n【"))
    assert "&lt;!channel&gt;" in body["text"]
    assert (body["mrkdwn"], body["parse"]) == (False, "none")


def test_a_channel_hears_of_a_new_class_but_not_of_each_estimate():
    gist, alert = slack().gist, tsunami()
    assert gist(alert) == gist(replace(alert, magnitude=9.0, expires_at=NOW))
    assert gist(alert) != gist(tsunami("major-warning"))


def test_a_doubt_says_that_silence_is_no_all_clear():
    facts = {"timestamp": NOW, "as_of": NOW, "missing": (), "gaps": (), "is_replay": False}
    stale, gap, fresh = (
        json.loads(slack("en").of_status(StatusLetter(id="", doubt=doubt, **facts)))["text"]
        for doubt in (Doubt(True), Doubt(False, ("tsunami",)), Doubt())
    )
    assert all("no all-clear" in text and "Miyako City" in text for text in (stale, gap))
    assert "up to date again" in fresh


@pytest.mark.parametrize(
    ("domain", "minutes_old", "seconds"),
    [("tsunami", 5, 15), ("weather", 5, 120), ("tsunami", 300, 600)],
)
def test_a_source_that_never_catches_up_holds_a_warning_only_so_long(domain, minutes_old, seconds):
    sent = NOW - timedelta(minutes=minutes_old)
    headers = {"Jma-Sent-At": sent.isoformat(), "Jma-Backfill": "true"}
    holds = Holds()
    holds.put(["id"], hold_for(headers, (domain,), NOW, NOW, at_start=False))
    assert not holds.release(NOW + timedelta(seconds=seconds - 1))
    assert holds.release(NOW + timedelta(seconds=seconds))
    assert "id" not in holds
