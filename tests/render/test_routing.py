"""The routing header of a kana-kanji bulletin, by section 6 of technical information No. 372."""

import pytest

from jma_render.forms import FormError
from tests.render.pages import text
from tests.support import corpus, telegrams
from tests.support.warnings import warning_event

CHIYODA, CHUO = "1310100", "1310200"


def header(event):
    return text(event, header=True).split("\n")[0]


@pytest.mark.parametrize(
    ("kinds", "older", "newer"),
    [
        # The section's twelve rows, less those that a telegram cannot tell apart.
        (["10"], "ﾁﾕｳｲﾎｳ11", "ﾁﾕｳｲﾎｳ11"),
        (["03"], "ｹｲﾎｳ11", "ｹｲﾎｳ13"),
        (["33"], "ｹｲﾎｳ11", "ｹｲﾎｳ13"),
        (["03:特別警報から警報"], "ｹｲﾎｳ11", "ｹｲﾎｳ13"),
        (["10:特別警報から注意報"], "ｹｲﾎｳﾄｸ11", "ｹｲﾎｳﾄｸ11"),
        (["33:解除"], "ｹｲﾎｳﾄｸ11", "ｹｲﾎｳﾄｸ11"),
        (["10:警報から注意報"], "ｹｲﾎｳﾄｸ11", "ｹｲﾎｳﾄｸ11"),
        (["03:解除", "14:継続"], "ｹｲﾎｳﾄｸ11", "ｹｲﾎｳﾄｸ11"),
        (["10:解除"], "ﾁﾕｳｲﾎｳ11", "ﾁﾕｳｲﾎｳ11"),
        # One warning's end is not the end of all, and what cannot be read may be a warning.
        (["03:解除", "05:継続"], "ｹｲﾎｳ11", "ｹｲﾎｳ13"),
        (["03:解除", "99"], "ｹｲﾎｳ11", "ｹｲﾎｳ13"),
    ],
)
def test_the_kind_of_bulletin_follows_what_has_changed(kinds, older, newer):
    for code, expected in (("VPWW50", older), ("VPWW53", newer)):
        assert header(warning_event(code, {CHIYODA: [], CHUO: kinds})) == f"{expected} ｷｼﾖｳ"


def test_an_office_with_no_known_address_is_given_none():
    assert header(warning_event("VPWW53", {CHUO: ["03"]}, office="富山地方気象台")) == "ｹｲﾎｳ13"


def test_a_correction_says_so():
    assert header(warning_event("VPWW53", {CHUO: ["03"]}, info_type="訂正")) == "ｹｲﾎｳ13 ｷｼﾖｳ ﾃｲｾｲ"


def test_a_drills_banner_stays_first():
    lines = text(warning_event("VPWW53", {CHUO: ["03"]}, status="訓練"), header=True).split("\n")
    assert ("訓練" in lines[0], lines[1]) == (True, "ｹｲﾎｳ13 ｷｼﾖｳ")


@pytest.mark.parametrize(
    ("event", "form"),
    [
        (warning_event("VPWW55", {CHUO: ["03"]}), "text"),
        (warning_event("VPWW53", {CHUO: ["03"]}, info_type="取消"), "text"),
        (warning_event("VPWW53", {CHUO: ["03"]}), "table"),
        (telegrams.event("VXSE53"), "text"),
    ],
)
def test_what_jma_never_routed_has_no_header(event, form):
    with pytest.raises(FormError, match="header"):
        text(event, form, header=True)


@pytest.mark.parametrize("code", ["VPWW50", "VPWW53"])
@pytest.mark.parametrize("number", [1, 2, 3])
def test_jmas_own_headers(number, code):
    file = corpus.path(f"official/15_09_0{number}_*{code}.xml")
    key = file.with_name(file.stem + "_kana.txt").read_text("cp932")
    ours = text(corpus.decode_file(file), header=True)
    assert ours.replace("\n", "") == key.replace("\n", "")


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("62_01_01_*", "ﾄｸｹｲﾎｳﾁ1 ﾅﾗ"),
        ("62_01_05_*", "ﾄｸｹｲﾄｸﾎｳﾁ1 ﾅﾗ"),
        # JMA's text for it is in the older layout, ｹｲﾎｳﾄｸ1 ﾅﾗ.
        ("15_08_05_*VPWW50*", "ｹｲﾎｳﾄｸ11 ﾅﾗ"),
    ],
)
def test_jmas_samples_of_a_start_and_an_end(pattern, expected):
    assert header(corpus.event(f"official/{pattern}")) == expected
