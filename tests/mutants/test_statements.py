"""A series in which each telegram replaces the last, under damaged telegrams and cancels."""

import operator
from functools import reduce

import pytest

import jmacore
from jma_projector.folding.seismic import has_damaged_shaking, quake_key
from jma_projector.folding.statements import Statement
from tests.mutants.support import with_problem
from tests.support import seismic
from tests.support.hazard_telegrams import at


def settled(story):
    """A small letter is a whole telegram, a capital a damaged one, and `-` a cancel."""

    def statement(minute, letter):
        xml = seismic.quake_report(sent=at(minute), info_type="取消" if letter == "-" else "発表")
        return Statement.of(jmacore.decode(xml).telegram, letter, is_damaged=letter.isupper())

    parts = [statement(*each) for each in enumerate(story)]
    return reduce(Statement.merge, parts).settled(operator.add)


@pytest.mark.parametrize(
    ("story", "said", "stands"),
    [
        ("aBC", "aBC", True),
        ("Ab", "b", True),
        ("a-b", "b", True),
        ("a-B", "B", True),
        ("aB-", "aB", False),
    ],
)
def test_what_is_damaged_is_laid_over_the_last_whole_word_since_a_cancel(story, said, stands):
    statement = settled(story)
    assert (statement.said.value, statement.standing is not None) == (said, stands)


@pytest.mark.parametrize(
    ("code", "path", "damaged"),
    [
        ("unreadable", "Body/Intensity/Observation/MaxInt", True),
        ("unread-element", "Body/Intenzity", True),
        ("too-many", "Body/Comments/FreeFormComment", True),
        ("missing", "Head/EventID", True),
        ("unreadable", "Body/Earthquake/Magnitude", False),
        ("missing", "Control/PublishingOffice", False),
    ],
)
def test_which_problems_may_have_hidden_an_intensity(code, path, damaged):
    event = with_problem(seismic.quake_report({"220": "4"}), path, code)
    assert has_damaged_shaking(event) is damaged


@pytest.mark.parametrize("event_id", ["2024.0701", "２０２４", "9" * 65])
def test_a_report_with_a_garbled_event_id_stands_alone(event_id):
    event = jmacore.decode(seismic.quake_report({"220": "4"}, event_id=event_id))
    assert quake_key(event) == event.telegram.id
