"""Finding things on the board, and putting things on it."""

import re

from playwright.sync_api import expect

from tests.support.warnings import warning_telegram


def tile(page, prefecture):
    return page.locator(f'.tile[data-prefecture="{prefecture}"]')


def banner(page, kind):
    return page.locator(f'[data-banner="{kind}"]')


def dot(page, place):
    return page.locator(f'.dot[data-place="{place}"]')


def saved(page, place):
    return page.locator(f'.saved[data-place="{place}"]')


def open_overview(page, query="lang=both"):
    with page.expect_response(re.compile("/v1/alerts/changes")):
        page.goto(f"/?{query}")
    expect(tile(page, "13")).to_be_visible()
    expect(page.locator('[data-standing="loading"]')).to_have_count(0)


def rain(sender, area, *kinds, **envelope):
    return sender.send(
        warning_telegram("VPWW55", {area: kinds}, sent=sender.next_time(), **envelope)
    )
