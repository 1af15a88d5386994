"""A real nats-server: in a container where Docker has the image, else the local binary."""

import contextlib
import os
import shutil
import subprocess
from functools import cache

from jma_runtime.store.embedded import server_binary, server_config
from tests.support.waiting import free_port, is_listening, wait_for

IMAGE = "nats:2.15.1-alpine"


class LocalServer:
    """For tests that stop, kill or configure the server. `extra` is more configuration."""

    def __init__(self, folder, extra="", **options):
        folder.mkdir(parents=True, exist_ok=True)
        self.port = free_port()
        self.url = f"nats://127.0.0.1:{self.port}"
        self.store = folder / "store"
        self.config = folder / "nats.conf"
        self.config.write_text(server_config(self.store, self.port, **options) + extra)
        self.process = None

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.kill()

    def start(self):
        with self.config.with_suffix(".log").open("ab") as log:
            self.process = subprocess.Popen([server_binary(), "-c", self.config], stderr=log)
        wait_for(lambda: is_listening(self.port), "nats-server")

    def stop(self):
        self.process.terminate()
        self.process.wait()

    def kill(self):
        self.process.kill()
        self.process.wait()


@cache
def docker_has_image():
    if os.environ.get("JMABUS_TEST_NATS") == "local" or not shutil.which("docker"):
        return False
    asked = subprocess.run(["docker", "image", "inspect", IMAGE], capture_output=True, check=False)
    return asked.returncode == 0


@contextlib.contextmanager
def any_server(folder):
    """Gives the URL of a new, empty server."""
    if not docker_has_image():
        with LocalServer(folder) as server:
            yield server.url
        return
    from testcontainers.nats import NatsContainer

    with NatsContainer(IMAGE).with_command("--jetstream") as container:
        yield container.nats_uri()
