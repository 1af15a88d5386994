"""What the projector relies on in every view."""

import re

import msgspec
import pytest

from jma_projector.registry import views_of
from jmacore import read_event
from jmacore.catalog import DOMAINS
from tests.support import corpus

VIEWS = views_of(DOMAINS)
_A_NAME = re.compile(rb'"(name|text|headline)":"')


def samples_of(view):
    """A few of each code that reaches the view."""
    by_code = {}
    for event in corpus.events("official/*"):
        found = by_code.setdefault(event.telegram.code, [])
        if len(found) < 2 and event.domain in view.state_type.domains and view.split(event):
            found.append(event)
    return [event for found in by_code.values() for event in found]


@pytest.mark.parametrize("view", VIEWS, ids=lambda view: view.name)
def test_a_new_reading_of_a_telegram_wins_over_the_stored_one(view):
    compared = 0
    for event in samples_of(view):
        misread = read_event(_A_NAME.sub(rb'"\1":"x', msgspec.json.encode(event)))
        stored = view.split(misread)
        for partition, ledger in view.split(event).items():
            if stored.get(partition, ledger) != ledger:
                merged = view.merge(ledger, stored[partition])
                assert view.entries(partition, merged) == view.entries(partition, ledger)
                compared += 1
    assert compared
