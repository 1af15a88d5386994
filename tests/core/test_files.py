"""Files as people have them give the clean file's event, and the rest a named cause."""

import bz2
import codecs
import gzip
import io
import zipfile

import msgspec
import pytest
from lxml import etree

import jmacore
from jmacore import NotATelegramError
from jmacore.document import parse_document
from tests.support import corpus
from tests.support.telegrams import telegram

# ～ and － are where JIS and Windows disagree; 表 ends in a backslash's byte; 𠮷 is in neither.
PROSE = "　気温は－２～３度、表の通り。\n　𠮷野川 &amp; 紀の川"
CLEAN = telegram("VPFG50", f'<Comment><Text type="本文">{PROSE}</Text></Comment>')
HEADING = b"VPFG50 RJTD 010300\r\r\n"


def recoded(xml, encoding, declared=None):
    text = xml.decode()
    text = text[text.index("?>") + 2 :]
    if declared:
        text = f'<?xml version="1.0" encoding="{declared}"?>{text}'
    if encoding in ("shift_jis", "euc_jp", "iso2022_jp"):
        text = text.translate(str.maketrans("\uff5e\uff0d", "\u301c\u2212"))
    return text.encode(encoding, "xmlcharrefreplace")


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def reindented(xml, space):
    root = etree.fromstring(xml, etree.XMLParser(remove_blank_text=True))
    if space:
        etree.indent(root, space)
    return etree.tostring(root, encoding="utf-8")


FORMS = {
    "bom": lambda xml: codecs.BOM_UTF8 + xml,
    "utf-16": lambda xml: recoded(xml, "utf-16", "UTF-16"),
    "utf-16 declared as utf-8": lambda xml: recoded(xml, "utf-16", "UTF-8"),
    "utf-16-be with no bom": lambda xml: recoded(xml, "utf-16-be"),
    "utf-32": lambda xml: recoded(xml, "utf-32"),
    "cp932": lambda xml: recoded(xml, "cp932", "Shift_JIS"),
    "cp932 undeclared": lambda xml: recoded(xml, "cp932"),
    "cp932 declared as utf-8": lambda xml: recoded(xml, "cp932", "UTF-8"),
    "utf-8 declared as shift_jis": lambda xml: recoded(xml, "utf-8", "Shift_JIS"),
    "shift_jis": lambda xml: recoded(xml, "shift_jis", "Shift_JIS"),
    "euc-jp": lambda xml: recoded(xml, "euc_jp", "EUC-JP"),
    "euc-jp undeclared": lambda xml: recoded(xml, "euc_jp"),
    "iso-2022-jp": lambda xml: recoded(xml, "iso2022_jp", "ISO-2022-JP"),
    "character references": lambda xml: recoded(xml, "ascii"),
    "crlf": lambda xml: xml.replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"),
    "blank lines": lambda xml: b"\r\n \n" + xml + b"\n\n",
    "many blank lines, cp932": lambda xml: b"\n" * 2000 + recoded(xml, "cp932", "Shift_JIS"),
    "framed by a line protocol": lambda xml: b"\x01\r\r\n001\r\r\n" + xml + b"\r\nNNNN\x03",
    "gzip": gzip.compress,
    "gzip and a newline": lambda xml: gzip.compress(xml) + b"\n",
    "gzip in two members": lambda xml: gzip.compress(xml[:99]) + gzip.compress(xml[99:]),
    "zip with a cp932 name": lambda xml: zipped({"????.XML": xml}).replace(
        b"????", "電文".encode("cp932")
    ),
    "zip from macos": lambda xml: zipped({"a/": "", "a/b.xml": xml, "__MACOSX/a/._b.xml": "x"}),
    "gzip of cp932 in a zip": lambda xml: zipped({"a.gz": gzip.compress(recoded(xml, "cp932"))}),
}


def anonymous(event):
    return msgspec.structs.replace(event, telegram=msgspec.structs.replace(event.telegram, id=""))


def test_the_clean_file_is_read_as_written():
    event = jmacore.decode(CLEAN)
    assert (event.text, event.problems) == (PROSE.replace("&amp;", "&"), [])


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_event_and_id(form):
    assert jmacore.decode(FORMS[form](CLEAN)) == jmacore.decode(CLEAN)


@pytest.mark.parametrize(
    "sample", ["official/72_05_01*", "real/特殊気象報-1*", "official/57_03_01*"]
)
def test_each_form_of_jmas_samples_gives_the_same_event_and_id(sample):
    xml = corpus.path(sample).read_bytes()
    clean = jmacore.decode(xml)
    assert [name for name, form in FORMS.items() if jmacore.decode(form(xml)) != clean] == []


@pytest.mark.parametrize("space", ["", "\t", "        "])
def test_indentation_changes_nothing(space):
    xml = reindented(CLEAN, " ")
    assert jmacore.decode(reindented(xml, space)) == jmacore.decode(xml)


def test_other_prefixes_change_only_the_id():
    xml = CLEAN.replace(b"<Body xmlns=", b"<m:Body xmlns:m=").replace(b"</Body", b"</m:Body")
    for name in (b"Comment>", b"Text type"):
        xml = xml.replace(b"<" + name, b"<m:" + name)
    xml = xml.replace(b"</Text></Comment>", b"</m:Text></m:Comment>")
    assert anonymous(jmacore.decode(xml)) == anonymous(jmacore.decode(CLEAN))


def test_heading_and_packing_are_removed_and_the_xml_kept_byte_for_byte():
    document = parse_document(gzip.compress(codecs.BOM_UTF8 + HEADING + CLEAN))
    assert (document.xml, document.heading_code) == (CLEAN, "VPFG50")
    assert document.id == parse_document(CLEAN).id


def test_recoded_xml_declares_what_it_now_is():
    assert parse_document(recoded(CLEAN, "cp932", "Shift_JIS")).xml.startswith(CLEAN[:38])


def test_another_text_is_another_id():
    other = CLEAN.replace("３度".encode(), "４度".encode())
    assert parse_document(other).id != parse_document(CLEAN).id


def test_a_legacy_file_with_an_unforeseen_status_is_read_and_is_not_real():
    event = jmacore.decode(recoded(telegram("VPFG50", status="演習"), "cp932"))
    assert (event.telegram.status_text, event.telegram.is_real) == ("演習", False)


REFUSALS = {
    "empty": (b" \r\n", "empty"),
    "html": (b"<!DOCTYPE html><html><body>503</body></html>", "HTML page"),
    "json": (b'{"error": "busy"}', "not XML"),
    "text bulletin": ("大雨警報\r\n".encode("cp932"), "not XML"),
    "pdf": (b"%PDF-1.4\n%\xe2\xe3\n<<>>", "PDF"),
    "feed": (b'<feed xmlns="http://www.w3.org/2005/Atom"/>', "Atom}feed"),
    "another Report": (b"<Report/>", "not JMA's Report"),
    "no control": (b'<Report xmlns="http://xml.kishou.go.jp/jmaxml1/"/>', "no Control"),
    "no time": (CLEAN.replace(b"2024-07-01T", b"?"), "DateTime"),
    "cut": (CLEAN[:-20], "cut short"),
    "cut in a character": (CLEAN[: CLEAN.index("気温".encode()) + 1], "cut short"),
    "stray byte": (CLEAN.replace(b"&amp;", b"\xff"), "not UTF-8"),
    "two telegrams": (CLEAN + CLEAN, "malformed"),
    "odd utf-16": (recoded(CLEAN, "utf-16")[:-1], "utf-16"),
    "cut gzip": (gzip.compress(CLEAN)[:-4], "gzip is cut short"),
    "gzip with a wrong checksum": (gzip.compress(CLEAN)[:-8] + bytes(8), "gzip is damaged"),
    "cut zip": (zipped({"a.xml": CLEAN})[:-30], "zip is damaged"),
    "empty zip": (zipped({}), "0 files"),
    "zip of two": (zipped({"a.xml": CLEAN, "b.xml": CLEAN}), "2 files"),
    "zip of lzma": (zipped({"a.xml": CLEAN}, zipfile.ZIP_LZMA), "other than deflate"),
    "bzip2": (bz2.compress(CLEAN), "bzip2"),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_what_is_no_telegram_is_refused_with_its_cause(case):
    data, cause = REFUSALS[case]
    with pytest.raises(NotATelegramError, match=cause) as refusal:
        jmacore.decode(data)
    assert "\n" not in str(refusal.value)


@pytest.mark.parametrize(("name", "cause"), [("2026*", "HTML page"), ("unclosed*", "malformed")])
def test_what_really_arrived_under_a_telegrams_name(name, cause):
    with pytest.raises(NotATelegramError, match=cause):
        jmacore.decode(corpus.path(f"not-telegrams/{name}").read_bytes())
