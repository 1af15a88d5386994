"""Any one element deleted, emptied or garbled: the seismic and volcanic views."""

import random

import pytest

from jma_projector.views import eew, quakes, tsunami, volcanoes
from tests.support import corpus, damage, headlined
from tests.support.doubts import broken_promises

# Class `unknown` is in force, and passes every filter.
GRAVEST = 99
DAMAGES = 20


def coasts(state):
    return {state.code: GRAVEST if state.class_ == "unknown" else state.class_.rank}


def warned_regions(state):
    found = {area.code: 1 for area in state.warned_regions}
    found |= {"class": int(state.class_ != "forecast"), "emergency": int(state.emergency)}
    return {} if state.canceled else found


def shaken_places(state):
    regions = [region for prefecture in state.prefectures for region in prefecture.regions]
    places = [*regions, *(city for region in regions for city in region.cities)]
    found = {each.code: each.max_intensity.rank for each in places if each.max_intensity}
    return {} if state.canceled else {code: rank for code, rank in found.items() if rank >= 3}


def volcanic_warnings(state):
    areas = (*state.warned_municipalities, *state.warned_sea_areas, *state.ash_warnings)
    found = {each.area.code: each.class_.rank for each in areas}
    if state.alert and state.alert.in_force:
        found[state.code] = GRAVEST if state.class_ == "unknown" else state.level or 1
    if state.eruption_flash:
        found[f"flash {state.code}"] = 1
        found |= {f"flash {area.code}": 1 for area in state.eruption_flash.municipalities}
    for forecast in state.ash_forecasts:
        found |= {f"ash {fall.area.code}": 1 for fall in forecast.municipalities}
    return found


def is_deleted(damage, *paths):
    return damage.how.endswith("deleted") and damage.path.endswith(paths)


def unheadlined_coast(damage, whole, code):
    """Only warnings are sure to be headlined, and never in information."""
    class_ = next(coast.class_ for coast in whole.coasts if coast.code == code)
    is_said_once = class_ in ("forecast", "advisory") or whole.type == "tsunami.information"
    return is_said_once and is_deleted(damage, "Forecast/Item")


def unheadlined_region(damage, whole, code):
    """VXSE44 has no headline, and a region whose estimate has fallen is in the headline alone."""
    if code.isdigit() and all(region.code != code for region in whole.regions):
        return is_deleted(damage, "Information/Item", "Areas/Area")
    return not whole.highlights and is_deleted(damage, "Forecast/Pref")


def unheadlined_place(damage, whole, code):
    """After a strong quake the headline leaves out the weakly shaken places."""
    is_headlined = any(area.code == code for each in whole.highlights for area in each.areas)
    return not is_headlined and is_deleted(damage, "/Pref", "Pref/Area", "/City")


def unheadlined_town(damage, whole, what):
    """An eruption flash lists its municipalities once."""
    return what.startswith("flash ") and is_deleted(damage, "Areas/Area")


TSUNAMI = (tsunami.VIEW, coasts, unheadlined_coast)
EEW = (eew.VIEW, warned_regions, unheadlined_region)
QUAKES = (quakes.VIEW, shaken_places, unheadlined_place)
VOLCANOES = (volcanoes.VIEW, volcanic_warnings, unheadlined_town)


@pytest.mark.parametrize(
    ("checked", "write"),
    [
        (TSUNAMI, headlined.tsunami_warning),
        (EEW, headlined.early_warning),
        (QUAKES, headlined.quake_report),
        (VOLCANOES, headlined.volcano_warning),
        (VOLCANOES, headlined.ash_warning),
    ],
)
def test_no_damage_to_a_written_telegram_hides_or_lowers_anything(checked, write):
    view, ranks, _ = checked
    xml = write()
    assert broken_promises(view, ranks, xml, damage.every_damage(xml, random.Random(0))) == []


@pytest.mark.parametrize(
    ("checked", "pattern"),
    [
        (TSUNAMI, "32-39_11_02_*"),
        (TSUNAMI, "32-39_11_03_*"),
        (TSUNAMI, "38-39_02_01_*"),
        (EEW, "37_01_02_*"),
        (EEW, "36_01_17_*"),
        (EEW, "77_01_06_*"),
        (QUAKES, "32-35_04_01_*"),
        (QUAKES, "32-35_04_04_*"),
        (VOLCANOES, "45_0[12]_*"),
        (VOLCANOES, "44_02_*"),
        (VOLCANOES, "46_01_*"),
        (VOLCANOES, "66_01_02_*"),
        (VOLCANOES, "67_01_01_*"),
    ],
)
def test_no_damage_to_jmas_telegrams_hides_or_lowers_anything(checked, pattern):
    view, ranks, excused = checked
    for file in corpus.paths("official/" + pattern):
        xml = file.read_bytes()
        damages = damage.damaged(xml, random.Random(file.name), DAMAGES)
        assert broken_promises(view, ranks, xml, damages, leaves_no_trace=excused) == []
