"""Damage to a telegram of any view never gives a false all-clear.

Each warning of the whole telegram is in force, or the answer for its place shows a doubt. Nothing
that was in force before is lifted without the telegram's word.
"""

import os
import random
import re
from datetime import UTC, datetime
from functools import cache

import pytest

import jmacore
from jma_projector.doubts.deferring import is_far_ahead
from jma_projector.registry import views_of
from jma_projector.view import entries_at, fold
from jma_receiver.passive import Deliveries
from jma_receiver.service import Receiver
from jma_receiver.sources.folder.settings import FolderSettings
from jma_receiver.sources.folder.source import FolderSource
from jma_receiver.sources.push import PushSource
from jmacore.alerts import Severity
from jmacore.catalog import DOMAINS
from jmacore.node import parse_time
from jmacore.trust import Question, causes, series
from jmacore.trust.sniffing import sniff
from jmacore.views import VIEW_NAMES
from tests.support import corpus
from tests.support.damage import cut_short, damaged
from tests.support.pipeline import pipeline
from tests.support.waiting import until

SEED = int(os.environ.get("JMABUS_TEST_SEED", "1"))
VIEWS = {view.name: view for view in views_of(DOMAINS)}
LARGEST_BYTES = 100_000
TOLD_ONCE = {
    "quake.report": ("Pref", "Area", "City"),
    "quake.long-period": ("Pref", "Area"),
    "eew.forecast": ("Pref", "Area"),
    "tsunami.warning": ("Item",),
    "tsunami.information": ("Item",),
    "volcano.eruption-flash": ("Area",),
    "weather.river-level": ("Area",),
    "weather.warning": ("TimeSeriesInfo", "MeteorologicalInfos"),
}
"""List items that a telegram may state only once. Cleanly deleted, they leave a valid telegram."""


def held(view, events, now):
    """What stands, as `(hazard, town or key)` with its rank. A view with no alerts gives keys."""
    found = {}
    for partition, ledger in fold(view, events).items():
        for key, state in entries_at(view, partition, ledger, now).items():
            if not view.state_type.alert_hazards:
                found[None, key] = 0
            for alert in state.alerts_at(now):
                for spot, rank in spots(alert.hazard, key, alert.severity, alert.zones):
                    found[spot] = max(rank, found.get(spot, rank))
    return found


def spots(hazard, key, severity, zones):
    if not zones:
        yield (hazard, key), Severity(severity).rank
    for zone in zones:
        yield from (((hazard, town), zone.severity.rank) for town in zone.municipalities or ["*"])


def stands(spot, rank, found):
    hazard, where = spot
    ranks = (found.get((h, w), -1) for h in (hazard, "unknown") for w in (where, "*"))
    return max(ranks) >= rank


def question(spot):
    hazard, where = spot
    asked = {"towns": [where]} if len(where) == 7 and where.isdigit() else {"keys": [where]}
    return Question(hazards=[hazard] if hazard else [], **({} if where == "*" else asked))


@cache
def samples(name):
    """By code, the view's real telegrams that put something in force, each after its forerunner."""
    view, by_code, last = VIEWS[name], {}, {}
    files = [*corpus.paths("official/*"), *corpus.paths("real/*")]
    for file in sorted(files, key=lambda file: corpus.decode_file(file).telegram.sent_at):
        event = corpus.decode_file(file)
        telegram = event.telegram
        if telegram.is_real and name in series.views_fed(event.type, telegram.code):
            before = last.get((telegram.code, event.key))
            last[telegram.code, event.key] = event
            if file.stat().st_size < LARGEST_BYTES and held(view, [event], telegram.sent_at):
                by_code.setdefault(telegram.code, []).append((file, before))
    return by_code


def is_noticeable(damage, whole):
    tag = damage.path.rpartition("/")[2].partition("[")[0]
    listed = damage.path.startswith("Body") and tag in TOLD_ONCE.get(whole.type, ())
    return not (listed and damage.how.endswith("deleted"))


def received(xml, name):
    """What the pipeline makes of the bytes: the events for the views, and the gap."""
    now = datetime.now(UTC)
    try:
        event = jmacore.decode(xml, name=name)
    except jmacore.NotATelegramError:
        return [], causes.unreadable(sniff(xml, name=name), id="cut", detail="", opened_at=now)
    if is_far_ahead(event.telegram):
        return [], causes.dated_ahead(event, now)
    return [event] if event.telegram.is_real else [], causes.damaged(event, now)


@pytest.mark.parametrize("name", VIEW_NAMES)
def test_each_warning_stands_or_is_in_doubt_and_nothing_is_lifted(name):
    view, rng, faults = VIEWS[name], random.Random(SEED), []
    assert samples(name)
    for file, before in (rng.choice(each) for each in samples(name).values()):
        xml, whole = file.read_bytes(), corpus.decode_file(file)
        now, earlier = whole.telegram.sent_at, [before] if before else []
        wanted, was, then = (held(view, e, now) for e in ([whole], earlier, [*earlier, whole]))
        kept = {spot: min(rank, then[spot]) for spot, rank in was.items() if spot in then}
        cases = [*damaged(xml, rng, 24), cut_short(xml, rng)]
        for data, how in ((each.xml, each.how) for each in cases if is_noticeable(each, whole)):
            # By push there is no name to go by.
            events, gap = received(data, rng.choice([None, file.name]))
            touches = [touch for touch in gap.touches if touch.view == name] if gap else []
            found, left = held(view, events, now), held(view, [*earlier, *events], now)
            faults += [
                f"{file.name}, {how}: {spot} is lost"
                for spot, rank in wanted.items()
                if not (stands(spot, rank, found) or any(map(question(spot).concerns, touches)))
            ][:1]
            faults += [
                f"{file.name}, {how}: {spot} is lifted"
                for spot, rank in kept.items()
                if not stands(spot, rank, left)
            ][:1]
    assert not faults, "\n".join(faults)


async def deliver(suite, way, folder, name, data):
    if way == "push":
        await suite.http.post("/v1/ingest", content=data, headers={"Authorization": "Bearer t"})
    else:
        (folder / ".part").write_bytes(data)
        (folder / ".part").rename(folder / name)
        await until(lambda: not (folder / name).exists(), f"{name} to be taken")


@pytest.mark.slow
@pytest.mark.parametrize("way", ["push", "file"])
@pytest.mark.parametrize("harm", ["one element", "cut short"])
async def test_the_same_through_the_receiver_and_the_api(nats_url, tmp_path, way, harm):
    rng, folder = random.Random(f"{SEED} {way} {harm}"), tmp_path / "in"
    folder.mkdir()

    def receiver(bus):
        watched = FolderSettings(path=folder, interval=0.02, settle_seconds=0.1)
        sources = PushSource(bus, "t", Deliveries()), FolderSource(bus, watched, Deliveries())
        return [Receiver(bus, sources)]

    async with pipeline(nats_url, clock="wall", more=receiver) as suite:
        for name, view in VIEWS.items():
            if not view.state_type.alert_hazards:
                continue
            file, _ = rng.choice(rng.choice(list(samples(name).values())))
            xml = brought_forward(file)
            whole = jmacore.decode(xml, name=file.name)
            harmed = (each for each in damaged(xml, rng, 20) if is_noticeable(each, whole))
            data = (cut_short(xml, rng) if harm == "cut short" else next(harmed)).xml
            known = {gap["id"] for gap in (await suite.get("/v1/status"))["gaps"]}
            await deliver(suite, way, folder, file.name, data)
            await suite.settle()
            wanted = held(view, [whole], datetime.now(UTC))
            assert wanted, file.name
            for spot in rng.sample(sorted(wanted), min(len(wanted), 5)):
                hazard, towns = spot[0], question(spot).towns
                answer = await suite.get("/v1/alerts", hazard=hazard, place=towns)
                ranks = [Severity(alert["severity"]).rank for alert in answer["data"]]
                opened = {gap["id"] for gap in (await suite.get("/v1/status"))["gaps"]} - known
                doubted = opened.intersection(answer["missing"])
                assert doubted or max(ranks, default=-1) >= wanted[spot], (file.name, spot)


def brought_forward(file):
    """With every time moved so that it was sent just now: a watched folder is a live source."""
    shift = datetime.now(UTC).replace(microsecond=0) - corpus.decode_file(file).telegram.sent_at

    def moved(match):
        time = parse_time(match[0].decode()) + shift
        return time.isoformat().encode()

    return re.sub(rb"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:Z|\+09:00)", moved, file.read_bytes())
