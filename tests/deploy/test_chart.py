"""The chart under Helm's own engine: lint, schemas, and what each manifest must say."""

import helm_python
import kubernetes_validate
import pytest
import yaml

from jma_runtime.pipeline.lanes import URGENT_DOMAINS
from jmacore.catalog import DOMAINS
from tests.deploy.chart import CHART, ROOT, pods, printed, render, render_files
from tests.deploy.kubelet import secret_data
from tests.deploy.settings import documented_variables

PEER = {"namespaceSelector": {"matchLabels": {"kubernetes.io/metadata.name": "sirens"}}}
ON = {"enabled": True}
OFF = {"enabled": False}
EXTERNAL = {"nats": OFF, "externalNats": {"url": "tls://a.example:4443,tls://b.example"}}
SWITCHES = {
    "default": {},
    "feeds": {"sources": {"feeds": ON}},
    "dmdata": {
        "sources": {
            "dmdata": ON
            | {
                "existingSecret": "key",
                "regions": ["tokyo", "osaka"],
                "classifications": ["eew.warning"],
            }
        }
    },
    "no-push": {"sources": {"push": OFF}},
    "folder": {"sources": {"folder": {"existingClaim": "in"}}, "receiver": {"replicas": 1}},
    "tracing": {"tracing": {"endpoint": "http://collector.example:4318"}},
    "teams": {"teams": {"sirens": {"consumers": ["a"], "from": [PEER]}, "news-desk": {}}},
    "tls": {"nats": {"tls": ON | {"existingSecret": "tls"}}},
    "one-server": {"nats": {"replicas": 1, "syncInterval": "2m"}},
    "five-servers": {"nats": {"replicas": 5, "storage": {"className": "fast"}}},
    "external": EXTERNAL | {"externalNats": EXTERNAL["externalNats"] | {"existingSecret": "login"}},
    "external-creds": EXTERNAL
    | {"externalNats": EXTERNAL["externalNats"] | {"credsSecret": "creds", "caSecret": "ca"}},
    "existing": {
        "nats": {"existingSecret": "users"},
        "sources": {"push": {"existingSecret": "token"}},
        "archiver": {"storage": {"existingClaim": "old"}},
    },
    "ingress": {
        "ingress": ON | {"host": "bus.example", "className": "a", "tlsSecret": "b", "ingest": True}
    },
    "notifier": {"notifier": ON | {"existingSecret": "hooks"}},
    "pruned": {"archiver": {"compress": True, "keepDays": 400}},
    "autoscaling": {"api": {"autoscaling": ON}},
    "monitoring": {
        "monitoring": dict.fromkeys(["serviceMonitor", "prometheusRule", "dashboard"], ON)
    },
    "bare": dict.fromkeys(["admin", "networkPolicy", "podDisruptionBudgets"], OFF),
    "peers": {
        "networkPolicy": dict.fromkeys(["apiFrom", "pushFrom", "natsFrom"], [PEER])  # noqa: RUF024
        | {"metricsFrom": [], "extraEgress": [{"ports": [{"port": 3128}]}]}
    },
    "lanes": {
        "lanes": {
            "urgent": {"domains": ["tsunami", "quake"]},
            "eew": {"domains": ["eew"], "decoder": {"replicas": 3}},
        }
    },
    "overrides": {
        "image": {"repository": "registry.example/jmabus", "tag": "1.10", "pullSecrets": ["pull"]},
        "common": {
            "env": {"JMABUS_LOG_LEVEL": "debug", "JMABUS_STALE_AFTER": 1000000},
            "envFrom": [{"secretRef": {"name": "otel"}}],
            "nodeSelector": {"pool": "alerts"},
            "tolerations": [{"operator": "Exists"}],
            "priorityClassName": "high",
            "podLabels": {"team": "sre"},
            "podAnnotations": {"note": "x"},
        },
        "api": {
            "capSender": "alerts@example.org",
            "env": {"JMABUS_LOG_LEVEL": "error"},
            "merge": {"spec": {"minReadySeconds": 9}},
        },
        "extraResources": [
            {"apiVersion": "v1", "kind": "ConfigMap", "metadata": {"name": "{{ .Release.Name }}-x"}}
        ],
    },
}
SWITCHES["most"] = {
    key: value
    for switch in (
        "dmdata",
        "tracing",
        "teams",
        "tls",
        "ingress",
        "autoscaling",
        "monitoring",
        "notifier",
    )
    for key, value in SWITCHES[switch].items()
}
EACH_SWITCH = [
    pytest.param(switch, marks=() if switch in ("default", "most") else pytest.mark.slow)
    for switch in SWITCHES
]


@pytest.fixture(scope="module")
def rendered():
    return {name: render(values) for name, values in SWITCHES.items()}


def env_of(manifests, name):
    container = pods(manifests)[f"jmabus-{name}"]["spec"]["containers"][0]
    return {each["name"]: each.get("value") or each["valueFrom"] for each in container["env"]}


def every_pod(rendered):
    return [(manifests, pod) for manifests in rendered.values() for pod in pods(manifests).values()]


@pytest.mark.parametrize("switch", EACH_SWITCH)
def test_helm_lints_it(switch):
    report = helm_python.lint(CHART, SWITCHES[switch], strict=True)
    assert not report["errors"]
    assert [message for message in report["messages"] if message["severity"] > 1] == []


@pytest.mark.parametrize("switch", EACH_SWITCH)
def test_every_manifest_passes_the_strict_schema(rendered, switch):
    version = "1.29" if switch == "most" else "1.37"
    for key, manifest in rendered[switch].items():
        seen = switch not in ("default", "most") and manifest == rendered["default"].get(key)
        # Kubernetes's schemas do not hold the Prometheus operator's kinds.
        if not (seen or manifest["apiVersion"].startswith("monitoring.coreos.com/")):
            assert kubernetes_validate.validate(manifest, version, strict=True) == version


def test_every_pod_meets_the_restricted_profile(rendered):
    for _, pod in every_pod(rendered):
        spec = pod["spec"]
        assert spec["securityContext"]["runAsNonRoot"]
        assert spec["securityContext"]["seccompProfile"] == {"type": "RuntimeDefault"}
        assert not spec.keys() & {"hostNetwork", "hostPID", "hostIPC"}
        assert spec["automountServiceAccountToken"] is spec["enableServiceLinks"] is False
        for volume in spec["volumes"]:
            assert volume.keys() <= {
                "name",
                "configMap",
                "secret",
                "emptyDir",
                "persistentVolumeClaim",
            }
        for container in spec["containers"]:
            assert container["securityContext"] == {
                "allowPrivilegeEscalation": False,
                "readOnlyRootFilesystem": True,
                "capabilities": {"drop": ["ALL"]},
            }
            assert container["resources"]["requests"].keys() == {"cpu", "memory"}
            assert container["resources"]["limits"].keys() == {"memory"}


def test_every_selector_finds_a_pod(rendered):
    for manifests in rendered.values():
        labels = [pod["metadata"]["labels"].items() for pod in pods(manifests).values()]
        for key, manifest in manifests.items():
            spec = manifest.get("spec", {})
            selector = spec.get("selector") or spec.get("podSelector")
            if selector and key[0] != "ServiceMonitor":
                wanted = selector.get("matchLabels", selector)
                assert "app.kubernetes.io/version" not in wanted
                assert any(each >= wanted.items() for each in labels), key


def test_every_variable_is_a_setting(rendered):
    given = {
        variable["name"]
        for _, pod in every_pod(rendered)
        for container in pod["spec"]["containers"]
        for variable in container["env"]
    }
    assert {name for name in given if name.startswith("JMABUS_")} <= documented_variables()


def test_urgent_domains_have_pods_of_their_own(rendered):
    for stage in ("decoder", "projector"):
        urgent, general = (
            pods(rendered["default"])[f"jmabus-{stage}-{lane}"]["spec"]["containers"][0]["args"][1]
            for lane in ("urgent", "general")
        )
        assert set(urgent.split(",")) == set(URGENT_DOMAINS)
        assert sorted(f"{urgent},{general}".split(",")) == sorted(DOMAINS)
    assert rendered["lanes"]["Deployment", "jmabus-decoder-eew"]["spec"]["replicas"] == 3
    assert rendered["lanes"]["Deployment", "jmabus-projector-eew"]["spec"]["replicas"] == 2


def test_a_live_source_and_its_way_out_are_off_until_asked_for(rendered):
    def egress(switch):
        return rendered[switch]["NetworkPolicy", "jmabus-receiver"]["spec"].get("egress")

    assert env_of(rendered["default"], "receiver")["JMABUS_LIVE"] == "false"
    assert "JMABUS_DMDATA_KEY" not in env_of(rendered["default"], "receiver")
    assert egress("default") is None
    assert env_of(rendered["feeds"], "receiver")["JMABUS_LIVE"] == "true"
    assert env_of(rendered["dmdata"], "receiver")["JMABUS_DMDATA_REGION"] == "tokyo,osaka"
    assert egress("feeds") == egress("dmdata") == [{"ports": [{"port": 443}]}]
    assert "WARNING: no live source" in render_files()["jmabus/templates/NOTES.txt"]


def test_the_notifier_has_a_user_and_a_way_out_only_when_it_is_on(rendered):
    assert "notifier" not in repr(rendered["default"])
    policy = rendered["notifier"]["NetworkPolicy", "jmabus-notifier"]["spec"]
    assert policy["egress"] == [{"ports": [{"port": 443}]}]
    assert env_of(rendered["notifier"], "notifier")["JMABUS_NATS_USER"] == "notifier"


def test_what_has_its_own_default_is_not_set_unasked(rendered):
    assert "JMABUS_STALE_AFTER" not in repr(rendered["default"])
    assert "JMABUS_KEEP_DAYS" not in repr(rendered["default"])
    assert env_of(rendered["pruned"], "archiver")["JMABUS_KEEP_DAYS"] == "400"


def test_the_network_policies_admit_teams_and_reach_what_is_outside(rendered):
    def ports(switch):
        rules = rendered[switch]["NetworkPolicy", "jmabus-base"]["spec"]["egress"]
        return {port["port"] for rule in rules for port in rule.get("ports", [])}

    assert (ports("default"), ports("tracing")) == ({53}, {53, 4318})
    assert ports("external") == {53, 4443, 4222}
    clients = rendered["teams"]["NetworkPolicy", "jmabus-nats"]["spec"]["ingress"][0]
    assert PEER in clients["from"]


def test_existing_secrets_and_claims_replace_the_charts_own(rendered):
    assert not {kind for kind, _ in rendered["existing"]} & {"Secret", "PersistentVolumeClaim"}
    receiver = env_of(rendered["existing"], "receiver")
    assert receiver["JMABUS_NATS_PASSWORD"] == {
        "secretKeyRef": {"name": "users", "key": "receiver"}
    }
    assert receiver["JMABUS_PUSH_TOKEN"]["secretKeyRef"]["name"] == "token"


def test_an_external_nats_replaces_the_charts_own(rendered):
    assert [name for _, name in rendered["external"] if "nats" in name] == []
    assert env_of(rendered["external"], "api")["JMABUS_NATS_URL"] == EXTERNAL["externalNats"]["url"]
    assert env_of(rendered["external-creds"], "api").keys() >= {
        "JMABUS_NATS_CREDS",
        "JMABUS_NATS_CA",
    }


def test_no_password_is_in_a_config_map_or_a_pod(rendered):
    manifests = rendered["teams"]
    public = repr([manifest for (kind, _), manifest in manifests.items() if kind != "Secret"])
    passwords = secret_data(manifests["Secret", "jmabus-nats-users"]).values()
    assert len(set(passwords)) == 8
    assert [password for password in passwords if password in public] == []


def test_with_no_cluster_a_rendering_is_stable_as_the_docs_say_and_warns_otherwise(rendered):
    stable = yaml.safe_load(printed("Argo CD and `helm template`", "yaml"))
    assert render_files(stable) == render_files(stable)
    assert "jmabus/warning" not in repr(render(stable))
    first, second = rendered["teams"], render(SWITCHES["teams"])
    differing = [manifest for key, manifest in first.items() if manifest != second[key]]
    assert len(differing) == 4
    for manifest in differing:
        assert "existingSecret" in manifest["metadata"]["annotations"]["jmabus/warning"]


def test_with_no_cluster_the_archive_is_no_hook_which_a_sync_might_replace(rendered):
    claim = rendered["default"]["PersistentVolumeClaim", "jmabus-archive"]
    assert claim["metadata"]["annotations"] == {"helm.sh/resource-policy": "keep"}


def test_nats_restarts_when_its_configuration_changes_and_not_otherwise(rendered):
    def checksum(switch):
        return pods(rendered[switch])["jmabus-nats"]["metadata"]["annotations"]["checksum/config"]

    assert checksum("default") == checksum("ingress") != checksum("teams")


def test_a_components_values_win_over_the_common_ones(rendered):
    manifests = rendered["overrides"]
    assert env_of(manifests, "api")["JMABUS_LOG_LEVEL"] == "error"
    assert env_of(manifests, "archiver")["JMABUS_LOG_LEVEL"] == "debug"
    assert env_of(manifests, "api")["JMABUS_STALE_AFTER"] == "1000000"
    assert env_of(manifests, "api")["JMABUS_CAP_SENDER"] == "alerts@example.org"
    assert manifests["Deployment", "jmabus-api"]["spec"]["minReadySeconds"] == 9
    assert ("ConfigMap", "jmabus-x") in manifests


def test_the_autoscaler_owns_the_apis_replicas(rendered):
    assert "replicas" not in rendered["autoscaling"]["Deployment", "jmabus-api"]["spec"]


def test_the_service_monitor_scrapes_the_metrics_service_under_the_rules_job(rendered):
    spec = rendered["monitoring"]["ServiceMonitor", "jmabus-metrics"]["spec"]
    service = rendered["monitoring"]["Service", "jmabus-metrics"]
    assert service["metadata"]["labels"].items() >= spec["selector"]["matchLabels"].items()
    assert spec["endpoints"][0]["port"] == service["spec"]["ports"][0]["name"]
    assert spec["endpoints"][0]["relabelings"][0]["replacement"] == "jmabus"


def test_a_long_release_name_still_fits():
    manifests = render(SWITCHES["teams"], name="r" * 53)
    assert max(len(name) for kind, name in manifests if kind == "StatefulSet") <= 52
    assert max(len(name) for kind, name in manifests if kind == "Service") <= 63


def test_the_chart_is_of_this_release():
    version = yaml.safe_load((CHART / "Chart.yaml").read_text())["appVersion"]
    assert f'version = "{version}"' in (ROOT / "pyproject.toml").read_text()


@pytest.mark.parametrize(
    ("values", "complaint"),
    [
        ({"api": {"replica": 3}}, "replica"),
        ({"nats": {"replicas": 2}}, "replicas"),
        ({"teams": {"a": {"consumers": ["*"]}}}, "consumers"),
        ({"teams": {"a": {"consumers": ["projector-eew"]}}}, "is another's"),
        ({"teams": {"a": {"consumers": ["x"]}, "b": {"consumers": ["x"]}}}, "is another's"),
        ({"teams": {"a": {}}} | EXTERNAL, "the chart's own NATS"),
        ({"lanes": {"urgent": {"domains": ["eew"]}}}, "exactly once"),
        ({"lanes": {"more": {"domains": ["eew"]}}}, "exactly once"),
        ({"nats": OFF}, "externalNats.url"),
        ({"nats": {"tls": ON}}, "nats.tls.existingSecret"),
        ({"store": {"gb": 41}}, "80%"),
        ({"store": {"replicas": 5}}, "at most nats.replicas"),
        ({"sources": {"dmdata": ON}}, "dmdata.existingSecret"),
        ({"sources": {"folder": {"existingClaim": "in"}}}, "receiver.replicas"),
        ({"ingress": ON}, "ingress.host"),
        ({"notifier": ON}, "notifier.existingSecret"),
    ],
)
def test_a_mistake_in_the_values_is_named(values, complaint):
    with pytest.raises(helm_python.HelmError, match=complaint):
        render(values)
