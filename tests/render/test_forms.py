"""What holds for every form."""

import json
import random

import pytest
from lxml import etree

import jmacore
from jma_render.forms import FormError, render
from jma_render.summary_line import summarize
from jmacore import catalog
from tests.render.pages import page, text, words
from tests.support import corpus, telegrams
from tests.support.warnings import grade_series, warning_event, warning_telegram

READ = ("text", "table", "timeline")
CHUO = "1310200"
SERIES = grade_series([CHUO], "浸水害危険度", ["30", "10"], "2024-07-01T12:00:00+09:00")
CHARTED = ("VPWW54", "VPWP50", "VPFD60", "VPFD61", "VPFW60")


def warning(**envelope):
    return warning_event("VPWW54", {CHUO: ["03"]}, extra=SERIES, **envelope)


def forms_of(event):
    code = event.telegram.code
    yield "text"
    if code.startswith(("VPWW", "VPWS")):
        yield "table"
    if code in CHARTED:
        yield "timeline"


@pytest.mark.parametrize("form", READ)
def test_media_types(form):
    assert render(warning(), form).media_type == "text/plain; charset=utf-8"
    assert render(warning(), form, html=True).media_type == "text/html; charset=utf-8"


@pytest.mark.parametrize(
    ("code", "form", "reason"),
    [
        ("VXSE53", "table", "table needs weather warnings"),
        ("VPWW53", "timeline", "this is VPWW53"),
        ("VPWW53", "geojson", "geojson needs positions"),
        ("VPWW53", "pdf", "choose from text, table, timeline, geojson, cap"),
    ],
)
def test_a_form_that_does_not_apply_says_why(code, form, reason):
    with pytest.raises(FormError, match=reason):
        render(telegrams.event(code), form)


@pytest.mark.parametrize("form", READ)
@pytest.mark.parametrize(
    ("status", "mark"), [("訓練", "これは訓練です"), ("試験", "これは試験です"), ("謎", "UNKNOWN")]
)
def test_what_is_not_real_is_marked_first_and_last(form, status, mark):
    event = warning(status=status)
    lines = text(event, form).split("\n")
    assert mark in lines[0]
    assert mark in lines[-1]
    assert mark in words(page(event, form).body[0])
    assert mark not in text(warning(), form) + text(warning(), form, html=True)


def test_a_drill_is_marked_in_geojson_even_with_no_features():
    rendered = render(telegrams.event("VXSE53", status="訓練"), "geojson")
    collection = json.loads(rendered.text)
    assert rendered.media_type == "application/geo+json"
    assert (collection["type"], collection["status"]) == ("FeatureCollection", "drill")


@pytest.mark.parametrize("form", READ)
@pytest.mark.parametrize("html", [False, True])
def test_a_cancellation_is_no_all_clear_and_hides_its_body(form, html):
    shown = text(warning(info_type="取消"), form, html=html)
    assert "解除ではありません" in shown
    assert "中央区" not in shown


@pytest.mark.parametrize("form", READ)
def test_telegram_text_stays_text(form):
    markup = "&lt;script&gt;&quot;&#x9b;2J&#x202e;"
    xml = warning_telegram("VPWW54", {CHUO: ["03:発表:雨"]}, extra=SERIES, headline=markup).decode()
    for part in ("中央区", "大雨警報", "浸水害危険度"):
        xml = xml.replace(part, markup)
    event = jmacore.decode(xml.encode(), code="VPWW54")
    document = page(event, form)
    assert "<script>" in document.body.text_content()
    assert not document.xpath("//script")
    assert not {"\x9b", "\u202e"} & set(text(event, form) + summarize(event)[1])


@pytest.mark.parametrize("form", READ)
def test_a_page_loads_nothing_and_credits_jma(form):
    document = page(warning(), form)
    assert all(link.startswith(("#", "data:")) for _, _, link, _ in document.iterlinks())
    assert "出典：気象庁" in words(document.find(".//footer"))


@pytest.mark.parametrize("code", sorted({c for each in catalog.FAMILIES for c in each.codes}))
def test_an_empty_body_renders_and_is_no_all_clear(code):
    event = telegrams.event(code, headline="見出し")
    for form in forms_of(event):
        assert "見出し" in text(event, form)
    line = summarize(event)[1]
    assert line
    assert not any(word in line for word in ("解除", "なし"))


@pytest.mark.parametrize("file", corpus.every_telegram())
def test_every_sample_renders(file):
    event = corpus.decode_file(file)
    for form in forms_of(event):
        shown = text(event, form)
        assert f"{event.telegram.publishing_office}発表" in shown.replace("\n", "")
        assert "None" not in shown
    assert summarize(event)[1]


def test_garbled_samples_render():
    chance = random.Random(7)
    largest_first = sorted(corpus.paths("official/*"), key=lambda file: -file.stat().st_size)
    by_code = {file.stem[-6:]: file for file in largest_first if file.stat().st_size < 400_000}
    for file in by_code.values():
        root = etree.fromstring(file.read_bytes())
        elements = list(root.find("{*}Body").iterdescendants(etree.Element))
        for element in chance.sample(elements, len(elements) // 8):
            if chance.random() < 0.5:
                element.getparent().remove(element)
            else:
                element.text = chance.choice(["", "謎", "-1", "9999-12-31T23:59:59-12:00"])
        event = jmacore.decode(etree.tostring(root), name=file.name)
        assert summarize(event)[1]
        for form in forms_of(event):
            assert "None" not in text(event, form, color=True), file.name
            assert "None" not in text(event, form, html=True), file.name
