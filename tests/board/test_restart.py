"""A browser outlives a restart of the API, and the time in which the new replica loads."""

import re
import sys

import pytest
from playwright.sync_api import expect

from tests.board.driving import banner, dot, open_overview, rain
from tests.support import processes
from tests.support.waiting import PATIENCE, wait_for

pytestmark = pytest.mark.slow

BEFORE, WHILE_DOWN, AFTER = "0120200", "0220100", "0320100"
LISTEN = """() => {
    window.keys = [];
    window.source = new EventSource("v1/changes?view=warnings");
    source.onmessage = (event) => keys.push(JSON.parse(event.data).key);
}"""


@pytest.fixture
def hold(tmp_path):
    return tmp_path / "hold"


@pytest.fixture
def api(suite, hold, tmp_path, monkeypatch):
    monkeypatch.setattr(processes, "JMABUS", [sys.executable, "-m", "tests.board.held_api"])
    options = ("--nats-url", suite.nats_url, "--clock", "telegram")
    with processes.Process(tmp_path, "api", *options, env={"HOLD_FILE": str(hold)}) as started:
        yield started


@pytest.fixture
def board_url(api):
    return api.url


def test_an_event_source_and_the_board_miss_nothing(page, sender, api, hold):
    def until(condition):
        page.wait_for_function(f"() => {condition}", timeout=PATIENCE * 1000)

    open_overview(page)
    page.evaluate(LISTEN)
    until("source.readyState === EventSource.OPEN")
    rain(sender, BEFORE, "03")
    until("keys.length === 1")
    expect(dot(page, BEFORE)).to_have_count(1)

    api.kill()
    expect(banner(page, "lost")).to_be_visible()
    until("source.readyState === EventSource.CONNECTING")
    rain(sender, WHILE_DOWN, "03")
    hold.touch()
    with page.expect_response(re.compile("/v1/alerts/changes"), timeout=PATIENCE * 1000):
        api.start()
    wait_for(lambda: api.status_of("/v1/status") == 503, "the replica to be loading")

    # An EventSource that is answered with an error closes, and never tries again.
    until("source.readyState !== EventSource.CONNECTING")
    assert page.evaluate("source.readyState === EventSource.OPEN")
    # An open stream is not yet a current list.
    expect(banner(page, "lost")).to_be_visible()
    expect(page.locator("#in-force")).to_contain_text("This is the last that was known")
    expect(dot(page, BEFORE)).to_have_count(1)

    hold.unlink()
    expect(dot(page, WHILE_DOWN)).to_have_count(1)
    expect(banner(page, "lost")).to_have_count(0)
    rain(sender, AFTER, "03")
    expect(dot(page, AFTER)).to_have_count(1)
    until("keys.length >= 3")
    assert page.evaluate("keys") == [BEFORE, WHILE_DOWN, AFTER]
