import pytest

from jmacore import catalog
from tests.contract import telegram_table
from tests.support import corpus


def test_the_table_is_not_stale():
    written = telegram_table.PAGE.read_text("utf-8")
    assert "| VXKO50-89 | 指定河川洪水予報 | `weather.flood` |" in written
    assert written == telegram_table.page(), "run: python -m tests.contract.telegram_table"


@pytest.mark.slow
def test_it_marks_just_the_families_that_have_no_sample():
    files = (file for file in corpus.paths("*/*") if file.parent.name != "not-telegrams")
    seen = {(event.telegram.code, event.type) for event in map(corpus.decode_file, files)}
    assert set(telegram_table.UNSAMPLED) == {
        telegram_table.name_of(family)
        for family in catalog.FAMILIES
        if not seen & {(code, family.event_type) for code in family.codes or ["UNKNOWN"]}
    }
