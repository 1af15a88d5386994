"""`jmabus up` follows the feeds through a week, on the stand-in's clock."""

import itertools

import msgspec
import pytest
import yaml
from prometheus_client.parser import text_string_to_metric_families

from jma_runtime.pipeline.settling import wait_for_views
from jmacore.catalog import DOMAINS
from jmacore.heartbeat import Heartbeat
from jmacore.views import VIEW_NAMES
from tests.deploy.monitoring import ALERTS
from tests.deploy.tools import run_tool
from tests.reliability.in_process import overhear
from tests.sources.harness import missed_periods, open_bus, raw_count
from tests.sources.week import HOUR, WEEK, body_of, week_from
from tests.standins.feeds import FeedServer
from tests.standins.server import Response
from tests.support.processes import Up
from tests.support.waiting import PATIENCE, until

SHORT_ENTRIES = 25
CARRIED = set(VIEW_NAMES) - {"eew"}


def publish(jma, listings):
    with jma.lock:
        for each in listings:
            jma.now = max(jma.now, each.at)
            jma.publish(each.feed, each.code, body_of(each.code), area=each.area)


def scrape(up):
    families = text_string_to_metric_families(up.http.get("/metrics").text)
    return {
        (sample.name, *sorted(sample.labels.items())): sample.value
        for family in families
        for sample in family.samples
    }


def stale_views(samples):
    return {view for view in CARRIED if samples.get(("jmabus_view_stale", ("view", view)), 1)}


def assert_no_condition_holds(scrapes, folder):
    """Each scrape is a minute to promtool, and the rules have no `for` to wait out."""
    rules = [{"alert": rule["alert"], "expr": rule["expr"]} for rule in ALERTS]
    used = " ".join(rule["expr"] for rule in rules)
    series = [
        {
            "series": name + "{" + "".join(f'{k}="{v}",' for k, v in labels) + 'job="jmabus"}',
            "values": " ".join(str(each.get((name, *labels), "_")) for each in scrapes),
        }
        for name, *labels in set().union(*scrapes)
        if name in used
    ]
    end = f"{len(scrapes) - 1}m"
    fired = {"expr": f"count_over_time(ALERTS[{len(scrapes)}m])", "eval_time": end}
    case = {"interval": "1m", "input_series": series, "promql_expr_test": [fired]}
    for name, content in {
        "rules.yaml": {"groups": [{"name": "conditions", "rules": rules}]},
        "week.yaml": {"rule_files": ["rules.yaml"], "tests": [case]},
    }.items():
        (folder / name).write_text(yaml.safe_dump(content))
    assert "SUCCESS" in run_tool("promtool", "test", "rules", folder / "week.yaml")


async def play(jma, up, bus, listings):
    """Hour by hour, and never more at once than a short feed holds. Gives the scrapes."""
    scrapes, start = [], jma.now

    async def all_are_stored():
        return await raw_count(bus) == len(jma.entries)

    for hour, group in itertools.groupby(listings, lambda each: (each.at - start) // HOUR):
        while batch := list(itertools.islice(group, SHORT_ENTRIES - 1)):
            publish(jma, batch)
            await until(all_are_stored, "the entries to be stored")
        jma.rebuild_long()
        if hour // 4 >= len(scrapes):
            await wait_for_views(bus, DOMAINS, PATIENCE)
            scrapes.append(scrape(up))
    await wait_for_views(bus, DOMAINS, PATIENCE)
    return [*scrapes, scrape(up)]


@pytest.mark.slow
@pytest.mark.timeout(900)
async def test_a_healthy_week_shows_no_doubt_and_an_outage_does(tmp_path):
    with FeedServer(ago=WEEK + HOUR, short_entries=SHORT_ENTRIES) as jma:
        listings = week_from(jma.now)
        publish(jma, listings[:40])
        jma.rebuild_long()
        publish(jma, listings[40:45])
        flags = ("--feed-url", jma.url, "--feed-interval", 0.2, "--feed-rate", 1000)
        with Up(tmp_path, *flags, "--log-level", "warning", env={"JMABUS_PUSH_TOKEN": ""}) as up:
            async with open_bus(up.nats_url) as bus:
                await until(lambda: not stale_views(scrape(up)), "the first backfill")
                assert up.get("/v1/tsunami")["missing"] == []
                heard = await overhear(bus, "jma.heartbeat.feeds")

                scrapes = await play(jma, up, bus, listings[45:])

                beats = [msgspec.json.decode(each.data, type=Heartbeat) for each in heard]
                assert {(beat.healthy, beat.detail) for beat in beats} == {(True, None)}
                assert all(each.fresh for beat in beats for each in beat.domains.values())
                assert not any(map(stale_views, scrapes))
                assert await missed_periods(bus) == 0
                assert len(jma.downloads()) == len(listings) > 3647
                for view in ("tsunami", "rivers", "landslides"):
                    answer = up.get(f"/v1/{view}")
                    assert (answer["stale"], answer["missing"]) == (False, []), view

                # The third poll gets no answer, so no later one can be what shows the outage.
                eqvol = jma.path("eqvol")
                jma.fail(eqvol, lambda _: Response(503), lambda _: Response(503), jma.hang)
                await until(lambda: up.get("/v1/tsunami")["stale"], "the outage to show")
                assert "HTTP 503" in up.http.get("/v1/status").text
                assert not up.get("/v1/rivers")["stale"]
                outage = await until(lambda: stale_views(each := scrape(up)) and each, "the gauge")
                jma.released.set()
                await until(lambda: not up.get("/v1/tsunami")["stale"], "the feed's return")
    assert_no_condition_holds(scrapes, tmp_path)
    with pytest.raises(AssertionError, match="JmabusViewStale"):
        assert_no_condition_holds([*scrapes, outage], tmp_path)
