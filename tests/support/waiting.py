"""Wait for a condition, never for a fixed time."""

import asyncio
import contextlib
import inspect
import itertools
import os
import socket
import time

PATIENCE = 45

# Below the system's ephemeral ports, any of which a connection may take while a killed service is
# down; and each of pytest's workers has its own. JMABUS_TEST_SLOT keeps two runs apart.
_PORTS_EACH = 500
_WORKER = int(os.environ.get("PYTEST_XDIST_WORKER", "gw0").removeprefix("gw"))
_SLOT = _WORKER + int(os.environ.get("JMABUS_TEST_SLOT", "0"))
_FIRST_PORT = 12_000 + _SLOT % 40 * _PORTS_EACH
_PORTS = itertools.cycle(range(_FIRST_PORT, _FIRST_PORT + _PORTS_EACH))


def wait_for(condition, what="the condition", timeout=PATIENCE):
    deadline = time.monotonic() + timeout
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.03)
    return value


async def until(condition, what="the condition", patience=PATIENCE):
    """`condition` may be a plain or an async function."""
    deadline = time.monotonic() + patience
    while True:
        value = condition()
        if value := (await value if inspect.isawaitable(value) else value):
            return value
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        await asyncio.sleep(0.02)


def free_port():
    for port in itertools.islice(_PORTS, _PORTS_EACH):
        with contextlib.suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port
    raise AssertionError("no port is free")


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
