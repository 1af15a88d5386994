import os
import shutil
import signal

import pytest

from jma_runtime.bus import Bus, BusSettings
from jmacore.bus.connection import Address
from tests.support.nats_server import any_server, choose_server

# Each has a target of its own in the Makefile, and runs only when it is named.
collect_ignore = ["containers", "kubernetes"]

# No test may follow the developer's own settings to a real bus, source or collector.
for _name in [name for name in os.environ if name.startswith(("JMABUS_", "OTEL_"))]:
    if _name != "JMABUS_CORPUS" and not _name.startswith("JMABUS_TEST_"):
        del os.environ[_name]

# A shell's background job ignores Ctrl-C, and every program under test would inherit that.
if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)

# The servers sync each write, and on a shared disk that can stall them for many seconds.
_MEMORY = "/dev/shm"
if (
    os.access(_MEMORY, os.W_OK)
    and shutil.disk_usage(_MEMORY).free > 4 * 2**30
    and not os.statvfs(_MEMORY).f_flag & os.ST_NOEXEC
):
    os.environ.setdefault("PYTEST_DEBUG_TEMPROOT", _MEMORY)


def pytest_configure():
    choose_server()


def pytest_report_header():
    return f"NATS: {choose_server()}"


@pytest.fixture
def nats_url(tmp_path):
    with any_server(tmp_path / "nats") as url:
        yield url


@pytest.fixture
async def bus(nats_url):
    async with Bus(BusSettings(address=Address(url=nats_url), clock="telegram")) as opened:
        yield opened
