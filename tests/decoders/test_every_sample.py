"""What must hold for every telegram of JMA's, whatever its family."""

import copy
import random
from collections import Counter
from itertools import islice

import msgspec
import pytest
from lxml import etree

import jmacore
from tests.decoders.known_faults import KNOWN_FAULTS
from tests.support import corpus, telegrams
from tests.support.schemas import validator_for
from tests.support.values import dropped_values, is_kept

each_telegram = pytest.mark.parametrize("file", corpus.every_telegram())

GARBAGE = ["", "？", "NaN", "-1", "1e999", "9" * 40, "+99+999/", "2011-13-45T99:00:00", "P", "a b"]
LISTED = ("Item", "Pref", "City", "IntensityStation", "Station")


@each_telegram
def test_decodes_to_its_own_type_round_trips_and_fits_its_schema(file):
    event = corpus.decode_file(file)
    assert event.type in corpus.types_for_title(event.telegram.title)
    encoded = msgspec.json.encode(event)
    assert jmacore.read_event(encoded) == event
    validator_for(event.type).validate(msgspec.json.decode(encoded))


@each_telegram
def test_has_no_problems_but_jmas_own(file):
    expected = next((v for k, v in KNOWN_FAULTS.items() if file.name.startswith(k)), set())
    assert {(p.code, p.path) for p in corpus.decode_file(file).problems} == expected


@each_telegram
def test_drops_nothing(file):
    xml = file.read_bytes()
    dropped = dropped_values(xml, msgspec.json.encode(corpus.decode_file(file)))
    assert not dropped, sorted(dropped)[:20]


def test_the_check_for_dropped_values_finds_each_sort():
    values = {"0210", "岩手県", "3.5", "2024-07-01T12:00:00+09:00"}
    body = "".join(f"<Text>{value}</Text>" for value in values) + '<A description="巨大"/>'
    xml = telegrams.telegram("VTSE41", body)
    assert dropped_values(xml, b'{"a": [null, 0, ""]}') == values | {"巨大"}
    kept = '["0210", {"name": "岩手県"}, 3.5, "2024-07-01T03:00:00Z", "巨大"]'
    assert dropped_values(xml, kept.encode()) == set()


@each_telegram
def test_survives_and_notices_the_loss_or_garbling_of_any_one_element(file):
    root = etree.fromstring(file.read_bytes())
    chance = random.Random(file.name)
    kind = type(corpus.decode_file(file))
    _thin(root)
    whole = jmacore.decode(etree.tostring(root, encoding="utf-8"), name=file.name)
    places = _places_by_tag(root.find("{*}Body"))
    for left in reversed(range(max(2, min(12, 200_000 // file.stat().st_size)))):
        damaged = copy.deepcopy(root) if left else root
        # By tag first, so that a rare element is hit as often as a common one.
        place = chance.choice(chance.choice(places))
        element = next(islice(damaged.find("{*}Body").iter(etree.Element), place, None))
        text = element.text
        _damage(element, chance)
        event = jmacore.decode(etree.tostring(damaged, encoding="utf-8"), name=file.name)
        assert msgspec.json.decode(msgspec.json.encode(event), type=kind) == event
        assert event.key is None or isinstance(event.key, str)
        if event.problems == whole.problems:
            assert not _passed_over(element, text, event), damaged.getroottree().getpath(element)


def _passed_over(element, old_text, event):
    """What was renamed or garbled, and is not in the event as it now stands."""
    if element.tag == "Unforeseen":
        texts = {text.strip() for text in element.itertext()}
    else:
        was_value = (old_text or "").strip() and element.text != old_text
        texts = {element.text} if was_value and element.text else set()
    encoded = msgspec.json.encode(event) if texts else b""
    # These two are JMA's ways of giving no number.
    return [text for text in texts - {"", "NaN", "-1"} if not is_kept(text, encoded)]


def _thin(root):
    """Keep two entries of each shape in a list: a thousand more would only take time."""
    for tag in LISTED:
        shapes = Counter()
        for entry in list(root.iter("{*}" + tag)):
            tags = frozenset(element.tag for element in entry.iter())
            topics = frozenset(element.text for element in entry.iter("{*}Type"))
            shapes[shape := (entry.getparent(), tags, topics)] += 1
            if shapes[shape] > 2:
                entry.getparent().remove(entry)


def _places_by_tag(body):
    by_tag = {}
    for place, element in enumerate(body.iter(etree.Element)):
        by_tag.setdefault(element.tag, []).append(place)
    return list(by_tag.values())


def _damage(element, chance):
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
