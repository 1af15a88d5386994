"""What must hold for every telegram of JMA's, whatever its family."""

import copy
import random

import msgspec
import pytest
from lxml import etree

import jmacore
from tests.decoders.known_faults import KNOWN_FAULTS
from tests.support import corpus
from tests.support.values import dropped_values

each_telegram = pytest.mark.parametrize("file", corpus.every_telegram())

GARBAGE = ["", "？", "NaN", "-1", "1e999", "9" * 40, "+99+999/", "2011-13-45T99:00:00", "P", "a b"]


@each_telegram
def test_decodes_to_its_own_type_and_round_trips(file):
    event = corpus.decode_file(file)
    assert event.domain != "other"
    assert msgspec.json.decode(msgspec.json.encode(event), type=type(event)) == event


@each_telegram
def test_has_no_problems_but_jmas_own(file):
    expected = next((v for k, v in KNOWN_FAULTS.items() if file.name.startswith(k)), set())
    assert {(p.code, p.path) for p in corpus.decode_file(file).problems} == expected


@each_telegram
def test_drops_nothing(file):
    xml = file.read_bytes()
    dropped = dropped_values(xml, msgspec.json.encode(corpus.decode_file(file)))
    assert not dropped, sorted(dropped)[:20]


@each_telegram
def test_survives_the_loss_or_garbling_of_any_one_element(file):
    root = etree.fromstring(file.read_bytes())
    chance = random.Random(file.name)
    kind = type(corpus.decode_file(file))
    for _ in range(max(1, min(12, 200_000 // file.stat().st_size))):
        damaged = copy.deepcopy(root)
        _damage(damaged.find("{*}Body"), chance)
        event = jmacore.decode(etree.tostring(damaged, encoding="utf-8"), name=file.name)
        assert msgspec.json.decode(msgspec.json.encode(event), type=kind) == event
        assert event.key is None or isinstance(event.key, str)


def _damage(body, chance):
    # By tag first, so that a rare element is hit as often as a common one.
    by_tag = {}
    for element in body.iter(etree.Element):
        by_tag.setdefault(element.tag, []).append(element)
    element = chance.choice(chance.choice(list(by_tag.values())))
    match chance.randrange(5):
        case 0:
            element.getparent().remove(element)
        case 1:
            element.clear()
        case 2:
            element.tag = "Unforeseen"
        case 3 if element.attrib:
            element.set(chance.choice(element.keys()), chance.choice(GARBAGE))
        case _:
            element.text = chance.choice(GARBAGE)
