"""NATS's own image, for tests that need only a URL.

A container takes most of a second to start, so each process has one. Each test still gets a server
of its own in it, on an empty store. The container runs a shell on our pipe, and so ends with us.
"""

import collections
import contextlib
import itertools
import secrets
import shlex
import socket
import subprocess
from pathlib import Path

from jma_runtime.store.embedded import server_config
from tests.support.waiting import wait_for

_PORTS = range(4222, 4230)


def _docker(*arguments):
    command = ["docker", *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=30, check=True).stdout


def _greets(port):
    """The engine accepts a connection to a published port even when nothing is behind it."""
    with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port), 5) as probe:
        return probe.recv(4) == b"INFO"


class NatsContainer:
    def __init__(self, image):
        self.name = f"jmabus-test-nats-{secrets.token_hex(4)}"
        self._image = image
        self._numbers = itertools.count()

    def __enter__(self):
        """Raises OSError or SubprocessError where the engine cannot run the image. Never pulls."""
        _docker("image", "inspect", self._image)
        with contextlib.ExitStack() as cleanup:
            self._shell = cleanup.enter_context(self._start_shell())
            self._ask("echo")
            published = _docker("port", self.name).splitlines()
            self._free = collections.deque(
                (int(line.partition("/")[0]), int(line.rpartition(":")[2])) for line in published
            )
            self._cleanup = cleanup.pop_all()
        return self

    def __exit__(self, *_):
        self._cleanup.close()

    @contextlib.contextmanager
    def server(self, patience=45):
        """Gives the URL of a new, empty server."""
        inner, outer = self._free.popleft()
        store = Path(f"/data/{next(self._numbers)}")
        config = shlex.quote(server_config(store, inner).replace("127.0.0.1", "0.0.0.0"))
        self._ask(f"printf %s {config} >{store}.conf; echo")
        pid = self._ask(f"nats-server -c {store}.conf >{store}.log 2>&1 & echo $!")
        try:
            wait_for(lambda: _greets(outer), "nats-server", patience)
            yield f"nats://127.0.0.1:{outer}"
        finally:
            self._ask(f"kill -9 {pid}; wait {pid}; rm -rf {store} {store}.*; echo")
            self._free.append((inner, outer))

    def _start_shell(self):
        return subprocess.Popen(
            [
                *("docker", "run", "--rm", "--interactive", "--pull=never", f"--name={self.name}"),
                *(f"--publish=127.0.0.1::{port}" for port in _PORTS),
                *("--tmpfs=/data", "--entrypoint=sh", self._image),
            ],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
            bufsize=1,
        )

    def _ask(self, command):
        """The command must print one line."""
        self._shell.stdin.write(command + "\n")
        if not (answer := self._shell.stdout.readline()):
            raise OSError(f"the container of {self._image} has ended")
        return answer.strip()
