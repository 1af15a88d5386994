"""Past a limit, a refusal in bounded memory; and nothing outside the bytes is ever read."""

import gzip
import tracemalloc

import pytest

import jmacore
from jmacore.document import MAX_TAGS
from jmacore.errors import LimitExceededError, NotATelegramError
from jmacore.node import MAX_PROBLEMS
from jmacore.packing import MAX_BYTES
from tests.core.test_files import recoded, zipped
from tests.support.telegrams import telegram

MB = 2**20


def peak_while_refusing(data, cause):
    tracemalloc.start()
    try:
        with pytest.raises(LimitExceededError, match=cause):
            jmacore.decode(data)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def with_doctype(doctype, text):
    xml = telegram("VPFG50", f"<Comment><Text>{text}</Text></Comment>")
    return xml.replace(b"<Report", f"<!-- -->{doctype}<Report".encode())


def test_more_than_32_mb_is_refused_unread():
    assert peak_while_refusing(b" " * (32 * MB + 1), "32 MB") < MB


def test_a_gzip_that_unpacks_past_32_mb_is_refused_there():
    gigabyte = gzip.compress(bytes(20 * MB), 1) * 50
    assert peak_while_refusing(gigabyte, "32 MB") < 3 * MAX_BYTES


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped({"a.xml": data})])
def test_too_high_a_ratio_is_refused_before_all_is_unpacked(pack):
    assert peak_while_refusing(pack(bytes(8 * MB)), "500 times") < 12 * MB


def test_layers_of_packing_share_one_ratio():
    assert peak_while_refusing(gzip.compress(gzip.compress(bytes(8 * MB))), "500 times") < 4 * MB


def test_packing_may_be_three_deep_and_no_deeper():
    packed = gzip.compress(gzip.compress(gzip.compress(telegram("VPFG50"))))
    assert jmacore.decode(packed).type == "forecast.overview"
    assert peak_while_refusing(gzip.compress(packed), "3 times over") < MB


def test_countless_members_are_refused():
    assert peak_while_refusing(gzip.compress(b"") * 1000, "members") < MB
    assert peak_while_refusing(zipped({str(n): "" for n in range(1001)}), "entries") < MB


def test_nesting_is_limited():
    assert jmacore.decode(telegram("VPFG50", "<a>" * 250 + "深い" + "</a>" * 250)).text == "深い"
    assert peak_while_refusing(telegram("VPFG50", "<a>" * 300 + "</a>" * 300), "nest") < MB


def test_too_many_tags_are_refused_before_a_tree_is_built():
    data = telegram("VPFG50", "<a/>" * MAX_TAGS)
    assert peak_while_refusing(data, "tags") < 4 * len(data)


def test_one_huge_text_is_past_a_limit():
    with pytest.raises(LimitExceededError, match="10 MB"):
        jmacore.decode(telegram("VPFG50", f"<a>{'x' * 11 * MB}</a>"))


def test_problems_are_limited():
    problems = jmacore.decode(telegram("VPFD51", "<a/>" * 5000)).problems
    assert (len(problems), problems[-1].code) == (MAX_PROBLEMS + 1, "too-many")
    paths = [problem.path for problem in problems[:3]]
    assert paths == ["Body/MeteorologicalInfos", "Body/a[1]", "Body/a[2]"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp932"])
def test_entities_and_dtds_are_refused(encoding, tmp_path):
    (file := tmp_path / "outside").write_text("outside")
    for doctype in (
        '<!DOCTYPE Report [<!ENTITY a "aaaa"><!ENTITY e "&a;&a;&a;&a;">]>',
        f'<!DOCTYPE Report [<!ENTITY e SYSTEM "{file.as_uri()}">]>',
        f'<!DOCTYPE Report SYSTEM "{file.as_uri()}">',
    ):
        with pytest.raises(NotATelegramError, match="DOCTYPE"):
            jmacore.decode(recoded(with_doctype(doctype, "&e;"), encoding, encoding))


def test_a_declared_encoding_cannot_hide_a_doctype():
    xml = recoded(with_doctype('+ADw-!DOCTYPE Report [+ADw-!ENTITY e "a">]>', "&e;"), "ascii")
    declaration = b'<?xml version="1.0"' + b" " * 200 + b'encoding="UTF-7"?>'
    with pytest.raises(NotATelegramError, match="malformed"):
        jmacore.decode(declaration + xml.replace(b"+09", b"+-09"))


def test_xinclude_is_not_followed(tmp_path):
    (file := tmp_path / "outside").write_text("outside")
    namespace = "http://www.w3.org/2001/XInclude"
    include = f'<include xmlns="{namespace}" parse="text" href="{file.as_uri()}"/>'
    assert jmacore.decode(telegram("VPFG50", f"<Text>{include}</Text>")).text == ""
