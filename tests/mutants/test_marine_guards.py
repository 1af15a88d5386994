"""Guards of the `marine` view against a telegram that would hide, lift or lower a warning."""

from tests.mutants.support import with_problem
from tests.support.marine import at, high_seas, low, regional, sea
from tests.views.test_marine import in_force

FOG = high_seas(0, sea("11", "9050"))


def test_a_lifting_does_not_hide_the_warning_that_is_listed_after_it():
    assert in_force([regional(0, ("3010", "00"), ("3020", "22"))]) == {"3020": ["storm"]}


def test_a_faulty_telegram_lowers_no_wind():
    events = [regional(0, ("3010", "22")), with_problem(regional(3, ("3010", "21")))]
    assert in_force(events)["3010"][0] == "storm"


def test_an_extra_bulletins_low_does_not_take_the_place_of_another():
    extra = high_seas(3, low("21", "+30+170/"), code="VPZU53")
    assert in_force([high_seas(0, low("22", "+40+150/")), extra]) == {"9999": ["storm", "gale"]}


def test_an_extra_bulletin_ends_no_other_and_its_cancel_no_regular_one():
    later = high_seas(4, sea("12", "9010"), code="VPZU53")
    extra = high_seas(3, low("22", "+40+150/"), code="VPZU53")
    assert set(in_force([FOG, extra, later])["9999"]) == {"storm", "swell", "fog"}
    faulty = with_problem(high_seas(3, low("22", "+40+150/")))
    cancel = high_seas(4, code="VPZU53", info_type="取消")
    assert in_force([FOG, faulty, cancel]) == {"9999": ["storm", "fog"]}


def test_a_faulty_twin_in_the_newer_format_adds_whichever_is_sent_first():
    for first, second in ((at(0), at(0, 9)), (at(0, 9), at(0))):
        older = high_seas(0, sea("11", "9050"), sent=first, reported=at(0))
        newer = high_seas(0, sea("10", "9010"), code="VPZU54", sent=second, reported=at(0))
        assert set(in_force([older, with_problem(newer)])["9999"]) == {"fog", "icing"}


def test_a_later_faulty_telegram_adds_though_its_format_is_older():
    newer = high_seas(0, sea("11", "9050"), code="VPZU54")
    later = with_problem(high_seas(6, low("22", "+40+150/")))
    extra = high_seas(0, low("22", "+40+150/"), code="VPZU53", sent=at(1), reported=at(0))
    for addition in (later, extra):
        assert in_force([newer, addition]) == {"9999": ["storm", "fog"]}
