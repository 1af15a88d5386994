"""A real nats-server: in a container where Docker has the image, else the local binary."""

import atexit
import contextlib
import os
import subprocess
from functools import cache

from jma_runtime.store.embedded import server_binary, server_config
from tests.support.nats_container import NatsContainer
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
def choose_server():
    """Says which server `any_server` gives, and why. pytest's workers inherit the choice."""
    if chosen := os.environ.get("JMABUS_TEST_NATS"):
        why = "JMABUS_TEST_NATS says so"
    else:
        try:
            with _container().server(patience=10):
                chosen, why = "container", "Docker has it"
        except (OSError, subprocess.SubprocessError, AssertionError):
            chosen, why = "local", f"no Docker here has and runs {IMAGE}"
        os.environ["JMABUS_TEST_NATS"] = chosen
    return f"{IMAGE if chosen == 'container' else 'the local nats-server'} ({why})"


@cache
def _container():
    until_exit = contextlib.ExitStack()
    atexit.register(until_exit.close)
    return until_exit.enter_context(NatsContainer(IMAGE))


@contextlib.contextmanager
def any_server(folder):
    """Gives the URL of a new, empty server."""
    choose_server()
    if os.environ["JMABUS_TEST_NATS"] == "container":
        with _container().server() as url:
            yield url
    else:
        with LocalServer(folder) as server:
            yield server.url
