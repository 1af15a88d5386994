"""The table on paper."""

import re

import pytest

from tests.board.conftest import chromium  # noqa: F401 - a fixture
from tests.render.pages import text
from tests.support.warnings import warning_event

pytestmark = pytest.mark.slow

EVERY_KIND = [
    "33:発表:土砂災害、浸水害",
    "04",
    "05",
    "07",
    "08",
    "14",
    "20",
    "21",
    "22",
    "23",
    "24",
]
A4_POINTS = (595, 842)
PRINTABLE_PIXELS = 718
"""A4's 210 mm, less margins of 10."""


@pytest.fixture
def sheet(chromium):  # noqa: F811
    towns = {f"131{number:02}00": EVERY_KIND for number in range(1, 24)}
    towns |= {f"132{number:02}00": EVERY_KIND for number in range(1, 16)}
    page = chromium.new_page(viewport={"width": PRINTABLE_PIXELS, "height": 1000})
    page.set_content(text(warning_event("VPWW53", towns, status="訓練"), "table", html=True))
    page.emulate_media(media="print")
    yield page
    page.close()


def test_the_paper_is_a4(sheet):
    boxes = re.findall(
        rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", sheet.pdf(prefer_css_page_size=True)
    )
    assert len(boxes) > 1
    assert {tuple(round(float(side)) for side in box) for box in boxes} == {A4_POINTS}


def test_every_column_and_row_is_on_the_paper(sheet):
    assert sheet.locator("thead .kind:visible").count() == 23
    clipped = "box => box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight + 1"
    assert not sheet.locator(".sheet").evaluate(clipped)
    assert sheet.evaluate("document.documentElement.scrollWidth") <= PRINTABLE_PIXELS


def test_the_heading_that_each_page_repeats_marks_a_drill(sheet):
    assert "訓練" in sheet.locator("thead").inner_text()
