"""`history --at T` is what `/v1/alerts` says after the telegrams sent up to T."""

from datetime import timedelta
from itertools import groupby

import pytest

from jma_api.routes.alerts import router
from jma_projector.registry import views_of
from jmacore.catalog import DOMAINS
from tests.history.support import spans
from tests.support import api, corpus
from tests.support.pipeline import pipeline

VIEWS = views_of(DOMAINS)
SECOND = timedelta(seconds=1)


def essence(rows):
    return {
        row["id"]: (
            *(row["hazard"], row["severity"], row["level"], row["name"], row["reach"]),
            *(row.get("intensity"), row["areas"], row.get("places", [])),
        )
        for row in rows
    }


def compare(paths, places):
    """At each telegram, just before it, and on both sides of each expiry."""
    events = [event for event in map(corpus.decode_file, paths) if event.telegram.is_real]
    flags = [word for place in places for word in ("--place", place)]
    sent = {event.telegram.sent_at for event in events}
    to_ask, asked, seen = sent | {time - SECOND for time in sent}, set(), 0
    while to_ask:
        asked.add(moment := min(to_ask))
        so_far = [event for event in events if event.telegram.sent_at <= moment]
        client = api.client([router], VIEWS, so_far, moment)
        live = client.get("/v1/alerts", params={"place": places}).json()["data"]
        assert essence(spans(*paths, *flags, "--at", moment.isoformat())) == essence(live), moment
        seen += len(live)
        ends = {moment.fromisoformat(each["expires_at"]) for each in live if each["expires_at"]}
        to_ask = (to_ask | ends | {end - SECOND for end in ends}) - asked
    assert seen


@pytest.mark.slow
def test_the_2011_sequence_for_a_town():
    compare(corpus.paths("official/32-39_11_*"), ["宮古市"])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("pattern", "places"),
    [
        ("77_01_3*", ["宇和島市"]),
        *((f"15_{series:02}_*", []) for series in range(8, 18)),
        ("17_03_*", []),
    ],
)
def test_jmas_series(pattern, places):
    compare(corpus.paths(f"official/{pattern}"), places)


@pytest.mark.slow
async def test_the_2011_sequence_for_the_country_over_a_real_bus(nats_url):
    def sent_at(path):
        return corpus.decode_file(path).telegram.sent_at

    paths = sorted(corpus.paths("official/32-39_11_*"), key=sent_at)
    async with pipeline(nats_url) as suite:
        for moment, batch in groupby(paths, sent_at):
            await suite.send(*(path.read_bytes() for path in batch))
            live = (await suite.get("/v1/alerts"))["data"]
            assert live
            assert essence(spans(*paths, "--at", moment.isoformat())) == essence(live), moment


def test_miyako_has_the_shaking_and_the_tsunami_and_maebashi_no_tsunami():
    paths = corpus.paths("official/32-39_11_*")
    first, *_ = spans(*paths, "--place", "宮古市", "--hazard", "tsunami")
    assert (first["severity"], first["start"], first["end"]) == (
        *("emergency", "2011-03-11T14:49:00+09:00", "2011-03-13T17:58:00+09:00"),
    )
    assert {span["hazard"] for span in spans(*paths, "--place", "前橋市")} == {"quake"}
