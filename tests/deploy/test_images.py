"""The Dockerfile and the compose file, as far as they can be checked with no Docker engine."""

import re
import shutil

import yaml

from tests.deploy.chart import CHART, ROOT
from tests.deploy.local_compose import COMPOSE_FILE, compose_services, own_services
from tests.deploy.settings import documented_variables
from tests.deploy.tools import run_tool

DOCKERFILE = (ROOT / "Dockerfile").read_text()


def test_the_dockerfile_passes_hadolint():
    assert run_tool("hadolint", ROOT / "Dockerfile") == ""


def test_the_build_context_holds_what_is_copied():
    let_in = re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.MULTILINE)
    copied = " ".join(re.findall(r"^COPY (?!--from)(.*) \S+$", DOCKERFILE, re.MULTILINE)).split()
    assert set(copied) == set(let_in)
    assert [name for name in copied if not (ROOT / name).exists()] == []


def test_the_compose_file_passes_its_schema():
    assert "ok" in run_tool("check-jsonschema", "--builtin-schema", "compose-spec", COMPOSE_FILE)


def test_every_image_has_an_exact_tag():
    services = compose_services()
    pulled = [each["image"] for each in services.values() if each.get("pull_policy") != "never"]
    for image in pulled + re.findall(r"^ARG \w+_IMAGE=(\S+)", DOCKERFILE, re.MULTILINE):
        assert re.search(r":v?\d+\.\d+\.\d+", image), image
    nats = yaml.safe_load((CHART / "values.yaml").read_text())["nats"]["image"]
    assert services["nats"]["image"] == "{repository}:{tag}".format(**nats)


def test_every_image_name_can_be_set():
    names = ("JMABUS", "NATS", "JAEGER", "PROMETHEUS", "GRAFANA")
    services = compose_services({f"{name}_IMAGE": f"mirror.example/{name}" for name in names})
    assert {each["image"] for each in services.values()} == {f"mirror.example/{n}" for n in names}
    bases = re.findall(r"^FROM (\S+)", DOCKERFILE, re.MULTILINE)
    stages = re.findall(r"^FROM \S+ AS (\w+)", DOCKERFILE, re.MULTILINE)
    assert set(bases) - set(stages) == {"${PYTHON_IMAGE}"}
    assert services["api"]["build"]["args"] == ["PYTHON_IMAGE"]


def test_one_service_builds_the_image_and_every_log_is_bounded():
    services = compose_services()
    assert [name for name, service in services.items() if "build" in service] == ["api"]
    for service in services.values():
        assert service["logging"]["options"].keys() == {"max-size", "max-file"}


def test_ports_are_on_loopback_and_mounted_files_exist():
    for service in compose_services().values():
        for port in service.get("ports", []):
            assert port.startswith("127.0.0.1:")
        for volume in service.get("volumes", []):
            # The long form is for a folder of the operator's own.
            if isinstance(volume, str):
                assert not volume.startswith(".") or (ROOT / volume.partition(":")[0]).is_file()


def test_no_source_is_on_by_default():
    env = compose_services()["receiver"]["environment"]
    assert (env["JMABUS_LIVE"], env["JMABUS_DMDATA_KEY"], env["JMABUS_PUSH_TOKEN"]) == (
        "false",
        "",
        "",
    )
    assert {name for name in env if name.startswith("JMABUS_")} <= documented_variables()


def test_prometheus_scrapes_every_service_and_loads_the_rules(tmp_path):
    services = compose_services()
    for volume in services["prometheus"]["volumes"]:
        if volume.startswith("."):
            source, target, _ = volume.split(":")
            shutil.copy(ROOT / source, tmp_path / target.removeprefix("/etc/prometheus/"))
    [job] = yaml.safe_load((tmp_path / "prometheus.yml").read_text())["scrape_configs"]
    own = [f"{name}:8080" for name in own_services(services)]
    assert (job["job_name"], job["static_configs"]) == ("jmabus", [{"targets": own}])
    assert "rules found" in run_tool("promtool", "check", "config", tmp_path / "prometheus.yml")
