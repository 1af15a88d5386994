"""The real docker-compose.yml, less Jaeger and Grafana. The tests go in order."""

import pytest

from tests.containers.compose import Compose
from tests.containers.engine import run
from tests.deploy.monitoring import ALERTS
from tests.deploy.traffic import LOOPBACK, now
from tests.support.seismic import tsunami_warning
from tests.support.waiting import wait_for


@pytest.fixture(scope="module")
def compose(tmp_path_factory, image):
    with Compose(tmp_path_factory.mktemp("compose"), image) as compose:
        yield compose


def follow_a_warning(compose, coast):
    xml = tsunami_warning({coast: "warning"}, sent=now(), event_id=f"20240701000{coast}")
    telegram_id = compose.push(xml)
    compose.wait_for_outcomes(telegram_id, "changed", "archived")
    wait_for(lambda: compose.coasts().get(coast) == "warning")
    assert wait_for(compose.coasts_told, "the webhook") == [coast]
    archived = compose.run("archiver", "sh", "-c", f"cat /archive/*/*/*{telegram_id}.xml")
    assert archived.strip() == xml.decode().strip()
    wait_for(lambda: compose.query('jmabus_changes_total{view="tsunami"} > 0'), "a scrape")


def test_a_telegram_reaches_its_view_the_archive_a_webhook_and_prometheus(compose):
    follow_a_warning(compose, "210")


def test_prometheus_scrapes_each_service_and_has_the_rules(compose):
    def scraped():
        return {each["metric"]["component"] for each in compose.query("up == 1")}

    wait_for(lambda: scraped() == set(compose.own), "each service to be scraped")
    groups = compose["prometheus"].get("/api/v1/rules").json()["data"]["groups"]
    assert sum(len(group["rules"]) for group in groups) == len(ALERTS)


def test_one_image_bounded_logs_and_ports_on_loopback(compose):
    containers = compose.inspect()
    assert len({containers[name]["Image"] for name in compose.own}) == 1
    for container in containers.values():
        assert container["HostConfig"]["LogConfig"]["Config"].keys() == {"max-size", "max-file"}
        for bindings in container["NetworkSettings"]["Ports"].values():
            assert {each["HostIp"] for each in bindings or []} <= {LOOPBACK}


def test_after_down_and_up_nothing_is_lost_and_telegrams_flow(compose):
    compose.command("stop")
    statuses = {name: each["State"]["ExitCode"] for name, each in compose.inspect().items()}
    assert [name for name in compose.own if statuses[name]] == []
    compose.command("down")
    assert compose.inspect() == {}
    restarted = now()
    compose.up()
    assert compose.coasts() == {"210": "warning"}
    follow_a_warning(compose, "220")
    assert len(compose.run("archiver", "find", "/archive", "-name", "*.xml").split()) == 2
    assert compose.query("count(up)", time=restarted), "what it scraped before is kept"


def test_the_image_says_what_to_run_instead_of_the_demo(image):
    advice = run("docker", "run", "--rm", "--network=none", image, "demo", status=1).stderr
    assert "docker compose up" in advice
    assert "pip install" not in advice
