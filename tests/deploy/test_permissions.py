"""Every route and every source, under the chart's own NATS users. The server must refuse nothing.

A refused request only times out, and a service may hide that, so the server's log is the judge.
"""

import pytest

import jmacore
from jma_cli.scenario import SCENES
from jmacore.catalog import DOMAINS
from tests.deploy.local_chart import LocalChart
from tests.deploy.routes import requests_for
from tests.deploy.traffic import http, now
from tests.notifier.endpoints import SECRET
from tests.standins.dmdata import KEY, DmdataServer
from tests.standins.feeds import FeedServer
from tests.standins.server import Server, answer
from tests.support.seismic import EVENT_ID, quake_report, tsunami_warning
from tests.support.telegrams import telegram
from tests.support.waiting import PATIENCE, wait_for

pytestmark = pytest.mark.slow

HITOYOSHI = "4320300"
VALUES = {
    "nats": {"replicas": 1},
    "lanes": {"urgent": {"domains": list(DOMAINS)}, "general": None},
    "receiver": {"replicas": 1},
    "sources": {"folder": {"existingClaim": "inbox"}},
    "notifier": {"enabled": True, "existingSecret": "webhooks"},
}


@pytest.fixture(scope="module")
def feeds():
    with FeedServer() as server:
        yield server


@pytest.fixture(scope="module")
def dmdata():
    with DmdataServer() as server:
        yield server


@pytest.fixture(scope="module")
def endpoint():
    with Server() as server:
        server.broken["/jma"] = answer(200)
        yield server


@pytest.fixture(scope="module")
def running(tmp_path_factory, feeds, dmdata, endpoint):
    webhook = f'[[webhook]]\nname = "a"\nurl = "{endpoint.origin}/jma"\nsecret_file = "secret"\n'
    secrets = {"webhooks": {"webhooks.toml": webhook, "secret": SECRET}}
    with LocalChart(tmp_path_factory.mktemp("permissions"), VALUES, secrets) as chart:
        chart["receiver"].env |= {
            "JMABUS_FEED_URL": feeds.url,
            "JMABUS_FEED_INTERVAL": "1",
            "JMABUS_DMDATA_URL": dmdata.url,
            "JMABUS_DMDATA_KEY": KEY,
            "JMABUS_WATCH_SETTLE": "0.1",
        }
        chart.start(*chart.servers, *chart.services)
        yield chart


@pytest.fixture
def chart(running):
    """Each test answers for the refusals of its own time."""
    yield running
    assert running.new_violations() == []


def quake(number):
    return quake_report(sent=now(), event_id=f"2024070100000{number}")


def wait_until_taken(chart, xml):
    telegram_id = jmacore.decode(xml).telegram.id
    wait_for(lambda: chart["api"].status_of(f"/v1/telegrams/{telegram_id}") == 200)
    chart.wait_for_outcomes(telegram_id, "received", "decoded", "changed", "archived")


def test_the_feeds(chart, feeds):
    feeds.publish("eqvol", "VXSE53", xml := quake(1))
    wait_until_taken(chart, xml)


def test_dmdata(chart, dmdata):
    wait_for(dmdata.live, "a socket")
    dmdata.send("VXSE53", xml := quake(2))
    wait_until_taken(chart, xml)


def test_the_folder(chart):
    (chart.folder / "inbox/quake_VXSE53.xml").write_bytes(xml := quake(3))
    wait_until_taken(chart, xml)


def test_a_duplicate_and_a_code_that_no_lane_owns(chart):
    unknown = telegram("VXXX99", title="未知の電文", sent=now())
    chart.push(unknown)
    chart.wait_for_outcomes(chart.push(unknown), "duplicate", "decoded", "no-view")


async def test_a_telegram_whose_first_receiver_died(chart):
    """The receiver then searches the raw stream for it."""
    xml = quake(4)
    claim = f"$KV.jma_seen.telegram.{jmacore.decode(xml).telegram.id}"
    async with jmacore.connect(**chart.login("admin"), wait=PATIENCE) as admin:
        await admin.nats.jetstream().publish(claim, b"")
    chart.wait_for_outcomes(chart.push(xml), "changed")


def test_the_operators_commands(chart):
    chart.wait_for_outcomes(telegram_id := chart.push(quake(5)), "changed")
    chart["api"].run("jmabus", "trace", telegram_id)
    chart["api"].run("jmabus", "trace", "宮古市")
    chart["api"].run("jmabus", "dead")
    chart["api"].run("jmabus", "gaps")
    chart["admin"].run("jmabus", "rebuild")


async def test_a_dead_letter_shows_in_its_view(chart):
    def missing():
        return chart["api"].get("/v1/tsunami").json()["missing"]

    chart.push(whole := tsunami_warning({"210": "warning"}, sent=now(minutes=-2)))
    wait_for(lambda: chart.coasts() and not missing())
    async with jmacore.connect(**chart.login("admin"), wait=PATIENCE) as admin:
        await admin.nats.jetstream().publish("jma.raw.VTSE41", whole[:-200])
    wait_for(missing, "the doubt")


def test_the_notifier_has_told_of_that_warning(chart, endpoint):
    wait_for(lambda: any(b"tsunami" in each.body for each in endpoint.asked("/jma")))


def test_a_file_that_is_cut_short(chart):
    (chart.folder / "inbox/cut_VXSE53.xml").write_bytes(quake(5)[:-200])
    wait_for((chart.folder / "inbox/rejected/cut_VXSE53.xml").exists)


def test_a_telegram_dated_ahead(chart):
    chart.wait_for_outcomes(chart.push(quake_report(sent="2099-01-01T00:00:00Z")), "future")


def test_every_route(chart):
    api = chart["api"]
    start = api.get("/v1/tsunami").json()["position"]
    telegram_id = chart.push(tsunami_warning({"220": "warning"}, sent=now()))
    chart.wait_for_outcomes(telegram_id, "changed")
    wait_for(lambda: "220" in chart.coasts())
    change = api.get("/v1/tsunami").json()["position"]
    for scene in SCENES:
        chart.wait_for_outcomes(chart.push(scene.read()), "decoded")
    samples = {
        "id": [telegram_id, change],
        "after": [start],
        "since": ["2011-03-11T00:00:00Z"],
        "event_id": [EVENT_ID],
        **{name: [HITOYOSHI] for name in ("area", "place", "q")},
        **{name: ["506"] for name in ("code", "key", "section")},
    }
    statuses = {}
    for route, path, query in requests_for(api.get("/openapi.json").json(), samples):
        # As a stream, since some answers have no end.
        with http.stream("GET", api.url + path, params=query) as response:
            statuses.setdefault(route, set()).add(response.status_code)
    assert {route: seen for route, seen in statuses.items() if max(seen) >= 500} == {}
    assert statuses["/v1/cap/{id}"] == statuses["/v1/changes"] == {200}
