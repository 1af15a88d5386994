"""Install, upgrade, scale, grow and drain, with the commands that the docs print."""

import pytest

from tests.support.waiting import wait_for


def replicas(release, name="api"):
    return release.get(f"deployment jmabus-{name}")["spec"]["replicas"]


def test_an_upgrade_keeps_the_image_and_the_feeds_and_restarts_nothing(release):
    release.install()
    before, secrets = release.settled_pods(), release.secrets()
    release.upgrade()
    assert (release.settled_pods(), release.secrets()) == (before, secrets)
    [container] = release.pods("receiver")[0]["spec"]["containers"]
    assert container["image"].startswith("registry.example/jmabus:")
    assert {"name": "JMABUS_LIVE", "value": "true"} in container["env"]
    assert "WARNING" not in release.shell("helm -n jmabus get manifest jmabus")
    release.shell(
        "helm template jmabus deploy/helm/jmabus -s templates/tests/round-trip.yaml -n jmabus"
        " | kubectl create --dry-run=server -f -"
    )


def test_an_upgrade_and_a_rollback_follow_a_scale_by_hand(release):
    release.install()
    release.follow("Scale")
    assert replicas(release) == 6
    release.upgrade()
    assert replicas(release) == 2
    release.follow("Scale")
    release.follow("Roll back")
    assert replicas(release) == 2


def test_turning_the_autoscaler_on_keeps_the_replicas(release):
    release.install(api={"replicas": 6})
    before = {pod["metadata"]["uid"] for pod in release.pods("api")}
    for _ in range(2):
        release.upgrade(api={"autoscaling": {"enabled": True}})
        assert {pod["metadata"]["uid"] for pod in release.pods("api")} == before
    release.upgrade(api={"autoscaling": {"enabled": True, "minReplicas": 8}})
    assert replicas(release) == 8


def test_a_larger_volume_is_refused_until_its_claim_has_grown_and_then_rolls_back(release):
    release.install()
    for values, claim in (
        ({"archiver": {"storage": {"size": "200Gi"}}}, "jmabus-archive"),
        ({"archiver": {}, "nats": {"storage": {"size": "100Gi"}}}, "data-jmabus-nats-0"),
    ):
        refusal = release.upgrade(**values, fails=True)
        assert f"patch pvc {claim} " in refusal
        assert release.revisions() == ["deployed"], "nothing has changed"
    release.follow("Grow a volume")
    release.upgrade(archiver={"storage": {"size": "200Gi"}})
    assert "100Gi" in release.get("configmap jmabus-nats")["data"]["nats.conf"]
    grown = release.claims()
    assert sorted(size for _, size in grown.values()) == ["100Gi"] * 3 + ["200Gi"]
    release.follow("Roll back")
    assert release.claims() == grown


@pytest.mark.parametrize(
    ("nats", "complaint"),
    [({"storage": {"className": "fast"}}, "className"), ({"replicas": 1}, "nats.replicas")],
)
def test_what_cannot_change_in_place_is_refused_before_anything_does(release, nats, complaint):
    release.install()
    assert complaint in release.upgrade(nats=nats, fails=True)
    assert release.revisions() == ["deployed"]


def test_a_drain_takes_pods_that_are_not_ready_and_spares_the_last_that_is(release, node):
    def report_unready(component, count):
        pods = release.pods(component)
        for pod in pods[:count]:
            node.report(pod, ready=False)

        def healthy():
            return release.get(f"pdb jmabus-{component}")["status"]["currentHealthy"]

        wait_for(lambda: healthy() == len(pods) - count)
        return pods

    release.install()
    assert release.evict(report_unready("api", 1)[-1]) == 429
    assert release.evict(report_unready("receiver", 2)[0]) == 201
    assert release.evict(report_unready("nats", 2)[0]) == 201
