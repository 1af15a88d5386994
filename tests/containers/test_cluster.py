"""The chart's containers: three servers with TLS, and two replicas of each service."""

import pytest

import jmacore
from jma_runtime.store.streams import Limits, stream_configs
from tests.containers import webhook
from tests.containers.cluster import Cluster
from tests.containers.pods import PEER_PORT
from tests.deploy.local_chart import assert_kept_out
from tests.deploy.traffic import now
from tests.support.seismic import tsunami_warning
from tests.support.waiting import PATIENCE, wait_for

VALUES = {"teams": {"sirens": {"consumers": ["alarm"]}}} | webhook.VALUES


@pytest.fixture(scope="module")
def cluster(tmp_path_factory, image):
    folder = tmp_path_factory.mktemp("cluster")
    with Cluster(folder, image, VALUES, {"webhooks": webhook.FILES}) as cluster:
        cluster.start()
        yield cluster
        assert cluster.violations() == []


async def test_a_telegram_reaches_each_replicas_view_the_archive_a_team_and_a_webhook(cluster):
    endpoint = cluster.add(webhook.HOST, webhook.COMMAND)
    xml = tsunami_warning({"210": "major-warning"}, sent=now())
    async with (
        jmacore.connect(**cluster.login("team-sirens"), wait=PATIENCE) as bus,
        bus.events("tsunami", durable="alarm") as events,
    ):
        telegram_id = cluster.push(xml)
        assert (await anext(aiter(events))).telegram.id == telegram_id
    cluster.wait_for_outcomes(telegram_id, "received", "decoded", "changed", "archived")
    for api in cluster.replicas("api"):
        wait_for(lambda api=api: "major-warning" in api.get("/v1/tsunami").text, api.name)
    assert wait_for(lambda: webhook.coasts_told(endpoint.log), "the webhook") == ["210"]
    [archived] = (cluster.folder / "jmabus-archive").rglob(f"*{telegram_id}.xml")
    assert archived.stat().st_uid == 10001
    assert "jma.change.tsunami.210" in cluster["api-0"].box.run("jmabus", "trace", telegram_id[:8])


def test_each_runs_as_user_10001_on_a_read_only_root(cluster):
    assert len(cluster.servers) == 3
    for component in ("receiver", "decoder-urgent", "projector-general", "api", "gate", "notifier"):
        assert len(cluster.replicas(component)) == 2
    for pod in (*cluster.servers, *cluster.workers):
        found = pod.box.run("sh", "-c", "id -u; grep ' / ' /proc/mounts").split()
        assert (found[0], found[4].split(",")[0]) == ("10001", "ro"), pod.name


async def test_every_stream_has_three_replicas_behind_tls(cluster):
    async with jmacore.connect(**cluster.login("admin"), wait=PATIENCE) as admin:
        streams = await admin.nats.jetstream().streams_info()
    names = [*(config.name for config in stream_configs(Limits())), "KV_jma_webhooks"]
    replicas = {each.config.name: each.config.num_replicas for each in streams}
    assert replicas == dict.fromkeys(names, 3)
    settings = cluster["nats-0"].get("/varz").json()
    assert settings["jetstream"]["config"]["sync_always"]
    assert settings["tls_required"]
    assert settings["cluster"]["tls_required"]
    await assert_kept_out(cluster.login("api") | {"ca_file": None}, "CERTIFICATE_VERIFY_FAILED")


def test_the_helm_test_passes_and_sends_nothing_real(cluster):
    cluster["test"].start()
    assert cluster["test"].box.wait() == 0, cluster["test"].log
    assert "decoder decoded" in cluster["test"].log
    [sent] = cluster["api"].get("/v1/telegrams?code=VZSE40").json()["data"]
    assert sent["subject"] == "jma.drill.raw.VZSE40"


def test_the_admin_container_rebuilds_from_the_archive(cluster):
    cluster["admin"].start()
    assert '"tsunami":0' in cluster["admin"].box.run("jmabus", "rebuild", "--archive", "/archive")
    assert cluster["admin"].stop() == 0


def test_a_server_with_no_peers_leaves_the_service_until_it_has_them_again(cluster):
    with cluster["nats-1"].partitioned(PEER_PORT):
        wait_for(lambda: cluster["nats"].members == ["nats-0", "nats-2"], "it to leave")
    cluster.wait_until_ready()


def test_with_all_of_nats_away_the_api_stays_in_its_service_and_says_stale(cluster):
    for server in cluster.servers:
        server.kill()
    wait_for(lambda: cluster["receiver"].members == [], "the receivers to leave theirs")
    for api in cluster.replicas("api"):
        assert api.status_of("/readyz") == 503
        wait_for(lambda api=api: api.get("/v1/tsunami").json()["stale"], "the doubt")
    assert cluster["api"].members == ["api-0", "api-1"]
    assert cluster.coasts() == {"210": "major-warning"}

    cluster.start(*cluster.servers)
    cluster.wait_until_ready()
    lowered = tsunami_warning({"210": "advisory"}, sent=now())
    wait_for(lambda: cluster.offer(lowered).status_code == 202, "the streams' leaders")
    wait_for(lambda: cluster.coasts() == {"210": "advisory"})
