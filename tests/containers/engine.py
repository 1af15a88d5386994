"""The Docker engine: images, containers with ports on loopback, and rules inside them."""

import json
import os
import subprocess

from testcontainers.core.config import testcontainers_config
from testcontainers.core.container import DockerContainer

from tests.deploy.chart import ROOT
from tests.deploy.traffic import LOOPBACK
from tests.support.waiting import free_port

# Ryuk would listen on every address, with the engine's socket. Each `with` removes its own.
testcontainers_config.ryuk_disabled = True

_AS_ROOT = [] if os.geteuid() == 0 else ["sudo", "--non-interactive"]


def run(*command, status=0, **options):
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def build_image():
    """This tree's image, built as Compose builds it. JMABUS_TEST_IMAGE names one to use instead."""
    if image := os.environ.get("JMABUS_TEST_IMAGE"):
        return image
    image = f"jmabus:test-{os.environ.get('JMABUS_TEST_SLOT', '0')}"
    run("docker", "compose", "build", cwd=ROOT, env=os.environ | {"JMABUS_IMAGE": image})
    return image


def image_of_commit(commit):
    image = f"jmabus:{commit}"
    if not run("docker", "images", "--quiet", image).stdout:
        with subprocess.Popen(["git", "archive", commit], cwd=ROOT, stdout=subprocess.PIPE) as git:
            run("docker", "build", "--tag", image, "-", stdin=git.stdout)
    return image


class Box(DockerContainer):
    """A container that can reach its own network by name, and no name outside."""

    def __init__(self, image, network, aliases, ports=(), *, host_ports=None, **options):
        super().__init__(image, network=network, network_aliases=aliases, dns=[LOOPBACK], **options)
        # Chosen here, since the engine would choose others at each restart.
        self.host_ports = host_ports or {port: free_port() for port in ports}
        self.ports = {str(port): (LOOPBACK, own) for port, own in self.host_ports.items()}

    def inspect(self):
        self.reload()
        return self.get_wrapped_container().attrs

    @property
    def is_running(self):
        return self.inspect()["State"]["Running"]

    @property
    def ip(self):
        [network] = self.inspect()["NetworkSettings"]["Networks"].values()
        return network["IPAddress"]

    @property
    def log(self):
        return self.get_wrapped_container().logs().decode()

    def log_lines(self):
        return [json.loads(line) for line in self.log.splitlines()]

    def run(self, *command):
        status, output = self.exec(list(command))
        assert status == 0, output.decode()
        return output.decode()

    def set_table(self, name, chains=""):
        """Replaces one nftables table, at once, in this container's network namespace alone."""
        state = self.inspect()
        assert state["State"]["Pid"], "it is not running"
        assert state["HostConfig"]["NetworkMode"] != "host"
        script = f"table ip {name}\ndelete table ip {name}\ntable ip {name} {{\n{chains}\n}}\n"
        inside = ["nsenter", "--net", "--target", str(state["State"]["Pid"])]
        run(*_AS_ROOT, *inside, "nft", "--file", "-", input=script)
