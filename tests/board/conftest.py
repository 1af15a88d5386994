"""One suite and one Chromium for all the board's tests."""

import itertools
import os
import shutil
import threading
from datetime import UTC, datetime, timedelta

import pytest

from jmacore.catalog import DOMAINS
from tests.support.processes import Up
from tests.support.telegrams import telegram
from tests.support.waiting import PATIENCE, wait_for

# As with JMA's feeds: everything but the early warnings.
_CARRIED = ",".join(domain for domain in DOMAINS if domain != "eew")
_START = datetime(2024, 7, 1, 3, tzinfo=UTC)


class Sender:
    """The push source's other end. It repeats one telegram, which keeps the source alive."""

    def __init__(self, suite):
        self._suite = suite
        self._minutes = itertools.count(1)
        self.sending = True
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._keep_alive)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._done.set()
        self._thread.join()

    def _keep_alive(self):
        filler = telegram("VPZJ50", sent=_START.isoformat())
        while not self._done.wait(0.3):
            if self.sending:
                self._suite.push(filler)

    def next_time(self):
        return (_START + timedelta(minutes=next(self._minutes))).strftime("%Y-%m-%dT%H:%M:%SZ")

    def send(self, xml):
        return self._suite.push(xml).raise_for_status().json()["id"]


@pytest.fixture(scope="module")
def chromium():
    path = shutil.which("chromium") or shutil.which("google-chrome")
    if not path and not os.environ.get("CI"):
        pytest.skip("the board's tests need chromium")
    assert path, "CI must have chromium"
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE * 1000)
    # For one module only: while Playwright runs, its event loop keeps pytest-asyncio's out.
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="module")
def suite(chromium, tmp_path_factory):
    options = ("--clock", "telegram", "--carries", _CARRIED)
    pace = ("--heartbeat-interval", 0.5, "--quiet-after", 2)
    with Up(tmp_path_factory.mktemp("board"), *options, *pace) as up:
        yield up
        up.stop()


@pytest.fixture(scope="module")
def sender(suite):
    with Sender(suite) as started:
        wait_for(lambda: not suite.get("/v1/warnings")["stale"], "the source to be heard")
        yield started


@pytest.fixture
def board_url(suite):
    return suite.url


@pytest.fixture
def page(chromium, board_url, sender):
    """Fails the test on a script error, a breach of the CSP, or a request to another host."""
    context = chromium.new_context(base_url=board_url, locale="en-US")
    page = context.new_page()
    faults = []
    page.on("pageerror", faults.append)
    page.on("console", lambda said: "Content Security" in said.text and faults.append(said.text))
    page.on("request", lambda sent: sent.url.startswith(board_url) or faults.append(sent.url))
    yield page
    context.close()
    assert not faults
