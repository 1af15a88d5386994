"""One element of a telegram is deleted, emptied or garbled: no warning is lost unnoticed.

JMABUS_DAMAGE_SEEDS and JMABUS_DAMAGE_COUNT ask for a longer hunt.
"""

import os
import random
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import NamedTuple

import pytest
from lxml import etree

import jmacore
from jma_projector.view import AnyView
from jma_projector.views import (
    bulletins,
    forecasts,
    landslides,
    marine,
    rivers,
    timelines,
    typhoons,
    warnings,
)
from jmacore.errors import NotATelegramError
from tests.support import corpus
from tests.support import whole_telegrams as written
from tests.support.damage import damaged, every_damage
from tests.support.views import project

SEEDS = range(int(os.environ.get("JMABUS_DAMAGE_SEEDS", "1")))
COUNT = int(os.environ.get("JMABUS_DAMAGE_COUNT", "30"))
UNKNOWN = 99
CLASSES = {"advisory": 1, "warning": 2, "danger": 3, "emergency": 4, "unknown": UNKNOWN}
INTENSITIES = {None: 0, "strong": 1, "very-strong": 2, "violent": 3, "unknown": UNKNOWN}
LIKELIHOODS = {"medium": 1, "high": 2, "unknown": UNKNOWN}


def _warnings(state):
    return [(kind.phenomenon, kind.rank) for kind in state.warnings]


def _landslides(state):
    return [(alert.code, 1) for alert in state.alerts]


def _rivers(state):
    return [("flood", CLASSES[state.class_])] if state.in_force else []


def _bulletins(state):
    return [((state.kind, code), 1 + bool(state.sightings)) for code in state.municipality_codes]


def _marine(state):
    for warning in state.warnings:
        sea = warning.high_seas.area.code if warning.high_seas else None
        yield (warning.kind.phenomenon, sea), warning.kind.rank


def _typhoons(state):
    if not state.ended:
        yield "alive", 1
        if state.analysis:
            yield "intensity", INTENSITIES[state.analysis.intensity]


def _heat(state):
    return [("heat", 1)] if state.heat_alerts else []


def _timelines(state):
    for hazard in state.hazards:
        for span in hazard.periods:
            if CLASSES.get(span.class_, 0) > 1:
                yield hazard.phenomenon, CLASSES[span.class_]
    for likely in state.likelihoods:
        for span in likely.periods:
            if span.rank in LIKELIHOODS:
                yield ("likely", likely.phenomenon), LIKELIHOODS[span.rank]


class Subject(NamedTuple):
    view: AnyView
    dangers: Callable
    """An entry's dangers, each with a rank."""
    keyed: bool = True
    """False where an entry's key is not what people ask by."""
    said_once: tuple[str, ...] = ()
    """Elements that may be absent and that nothing repeats, so that a deletion leaves no trace."""

    def in_force(self, events, now):
        found = {}
        for key, state in project(self.view, events, now).items():
            for what, rank in self.dangers(state):
                place = (self.keyed and key, what)
                found[place] = max(rank, found.get(place, rank))
        return found


WARNINGS = Subject(warnings.VIEW, _warnings)
LANDSLIDES = Subject(landslides.VIEW, _landslides)
RIVERS = Subject(rivers.VIEW, _rivers)
BULLETINS = Subject(bulletins.VIEW, _bulletins, keyed=False)
MARINE = Subject(marine.VIEW, _marine)
TYPHOONS = Subject(typhoons.VIEW, _typhoons)
HEAT = Subject(forecasts.VIEW, _heat)
_PLACE = "Body/MeteorologicalInfos/TimeSeriesInfo/Item"
TIMELINES = Subject(timelines.VIEW, _timelines, said_once=(_PLACE, f"{_PLACE}/Kind"))

WRITTEN = {
    "VPWW50": (WARNINGS, written.plain_emergency),
    "VPWW53": (WARNINGS, written.warnings),
    "VPWS50": (WARNINGS, written.summary),
    "VXWW50": (LANDSLIDES, written.landslide),
    "VXKO50": (RIVERS, written.flood),
    "VPHW51": (BULLETINS, written.tornado),
    "VPOA50": (BULLETINS, written.record_rain),
    "VPBS50": (BULLETINS, written.flash),
    "VPCU51": (MARINE, written.regional_marine),
    "VPZU52": (MARINE, written.high_seas),
    "VPTW60": (TYPHOONS, written.typhoon),
    "VPFT50": (HEAT, written.heat),
    "VPWP50": (TIMELINES, written.timeline),
    "VPFD61": (TIMELINES, written.likelihood),
}
SAMPLES = {
    "official/15_16_03*VPWW55*": WARNINGS,
    "real/vpww57_storm-surge_lv2*": WARNINGS,
    "official/17_03_08*": LANDSLIDES,
    "official/16_10_01*": RIVERS,
    "real/vxko_flood_lv3*": RIVERS,
    "official/19_06_01*": BULLETINS,
    "official/18_03_01*": BULLETINS,
    "official/82_01_01*": BULLETINS,
    "official/13_04_01*": MARINE,
    "official/11_07_01*": MARINE,
    "official/10_04_03*": TYPHOONS,
    "official/57_03_01*": HEAT,
    "official/68_01_01*": TIMELINES,
}


def minutes_earlier(xml):
    root = etree.fromstring(xml)
    sent = root.find("{*}Control/{*}DateTime")
    sent.text = (datetime.fromisoformat(sent.text) - timedelta(minutes=5)).isoformat()
    return etree.tostring(root, encoding="utf-8")


def lost(expected, found):
    return {what: rank for what, rank in expected.items() if found.get(what, -1) < rank}


def faults(subject, xml, damages, **hints):
    """What each damage hides with no problem, or takes from the same telegram sent earlier."""
    whole, earlier = (jmacore.decode(each, **hints) for each in (xml, minutes_earlier(xml)))
    now = whole.telegram.reported_at
    expected = subject.in_force([whole], now)
    assert expected
    assert whole.problems == []
    for damage in damages:
        if damage.how.endswith("deleted") and damage.path in subject.said_once:
            continue
        try:
            event = jmacore.decode(damage.xml, **hints)
        except NotATelegramError:
            continue
        if not event.problems and (hidden := lost(expected, subject.in_force([event], now))):
            yield damage, "hides", hidden
        elif lifted := lost(expected, subject.in_force([earlier, event], now)):
            yield damage, "lifts", lifted


@pytest.mark.parametrize("code", WRITTEN)
def test_no_damage_to_a_written_telegram_hides_or_lifts_a_warning(code):
    subject, write = WRITTEN[code]
    xml = write()
    for seed in SEEDS:
        assert list(faults(subject, xml, every_damage(xml, random.Random(seed)), code=code)) == []


@pytest.mark.parametrize("pattern", SAMPLES)
def test_no_damage_to_a_sample_hides_or_lifts_a_warning(pattern):
    file = corpus.paths(pattern)[0]
    xml = file.read_bytes()
    for seed in SEEDS:
        damages = damaged(xml, random.Random(seed), COUNT)
        assert list(faults(SAMPLES[pattern], xml, damages, name=file.name)) == []
