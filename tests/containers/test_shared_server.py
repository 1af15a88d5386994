"""The NATS server of `make test`, with each kind of Docker."""

import os
import sys

import pytest

import jmacore
from tests.containers.engine import run
from tests.deploy.chart import ROOT
from tests.support.nats_container import NatsContainer
from tests.support.nats_server import IMAGE


@pytest.fixture(scope="module", autouse=True)
def pulled():
    if not run("docker", "images", "--quiet", IMAGE).stdout:
        run("docker", "pull", IMAGE)


def pytest_says(path):
    env = {name: value for name, value in os.environ.items() if name != "JMABUS_TEST_NATS"}
    command = [sys.executable, "-m", "pytest", "-n2", "-Werror::DeprecationWarning"]
    output = run(*command, "tests/client/test_events.py", cwd=ROOT, env=env | {"PATH": path}).stdout
    return [line for line in output.splitlines() if line.startswith("NATS: ")]


def test_with_the_image_the_tests_use_it():
    assert pytest_says(os.environ["PATH"]) == [f"NATS: {IMAGE} (Docker has it)"]


def test_with_no_docker_they_use_the_local_server(tmp_path):
    [said] = pytest_says(str(tmp_path))
    assert said.startswith("NATS: the local nats-server")


def test_an_image_that_is_not_here_is_not_pulled():
    with pytest.raises(Exception, match="inspect"), NatsContainer("jmabus-absent:0"):
        pass


async def test_each_server_is_empty_and_on_loopback_and_the_container_ends():
    with NatsContainer(IMAGE) as container:
        published = run("docker", "port", container.name).stdout.splitlines()
        assert all(" -> 127.0.0.1:" in line for line in published)
        for _ in range(len(published) + 1):
            with container.server() as url:
                async with jmacore.connect(url) as client:
                    assert await client.nats.jetstream().streams_info() == []
                    await client.nats.jetstream().add_stream(name="LEFT_BEHIND")
    assert container.name not in run("docker", "ps", "--all").stdout
