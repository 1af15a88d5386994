import csv

import pytest

import jmacore
from jmacore import catalog
from jmacore.decoding import identify
from jmacore.document import parse_document
from tests.support import corpus
from tests.support.telegrams import telegram


def code_of(xml, **hints):
    return identify(parse_document(xml), **hints).code


def test_metadata_then_heading_then_name_then_title():
    flood = telegram("VXKO50")
    headed = b"VXKO61 RJTD 010300\n" + flood
    name = "20240701030000_0_VXKO72_130000.xml"
    assert code_of(headed, code="VXKO50", name=name) == "VXKO50"
    assert code_of(headed, name=name) == "VXKO61"
    assert code_of(flood, name=name) == "VXKO72"
    assert code_of(flood) == "VXKOii"


def test_a_hint_loses_only_to_a_title_of_other_codes():
    assert code_of(telegram("VTSE41"), code="VPFG50", name="a_VXSE53.xml") == "VTSE41"
    assert code_of(telegram("VXKO50"), code="VPFG50", name="a_VXKO72.xml") == "VXKO72"
    renamed = jmacore.decode(telegram("VPFG50", title="新しい題"), code="VPFG50")
    assert (renamed.telegram.code, renamed.type) == ("VPFG50", "forecast.overview")


@pytest.mark.parametrize(("hint", "code"), [("VZZZ99", "VZZZ99"), (None, "UNKNOWN")])
def test_an_unknown_telegram_keeps_its_envelope_and_headline(hint, code):
    event = jmacore.decode(telegram("VZZZ99", title="新しい題", headline="見出し"), code=hint)
    assert (event.type, event.telegram.code, event.headline) == ("other.telegram", code, "見出し")


def test_a_known_title_with_no_code_still_has_its_type():
    assert code_of(telegram("", title="府県海氷予報")) == "UNKNOWN"
    assert catalog.event_type("UNKNOWN", "府県海氷予報") == "marine.sea-ice"


@pytest.mark.parametrize("hint", ["VP.>50", "VPFG50\n", "VPFG５０", "*", "../../x", ""])
def test_a_hint_that_is_no_code_is_ignored(hint):
    assert code_of(telegram("", title="新しい題"), code=hint) == "UNKNOWN"


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("https://example.test/data/20240701_0_VPFD51_130000.xml", "VPFD51"),
        ("C:\\VXSE53\\24_VPFD51.XML", "VPFD51"),
        ("vpfd51.xml.gz", "VPFD51"),
        ("16_01_01_VXKOii.xml", "VXKOii"),
        ("VXSE53/telegram.xml", None),
        ("file01.xml", None),
        ("VPFD510.xml", None),
    ],
)
def test_code_in_a_name(name, code):
    assert catalog.code_in_name(name) == code


def test_no_code_belongs_to_two_families():
    codes = [code for family in catalog.FAMILIES for code in family.codes if code[4:] != "ii"]
    assert len(codes) == len(set(codes))
    assert {family.domain for family in catalog.FAMILIES} <= set(catalog.DOMAINS)


def test_the_catalog_agrees_with_the_list_of_codes():
    corpus.require()
    lines = (corpus.ROOT / "codes.tsv").read_text("utf-8").splitlines()
    rows = [row for row in csv.reader(lines, delimiter="\t") if row and row[0][:4].isupper()]
    assert rows
    for pattern, _, _, domain, kind, *_ in rows:
        for code in catalog.expand_codes(pattern):
            assert catalog.event_type(code, "") == f"{domain}.{kind}"
