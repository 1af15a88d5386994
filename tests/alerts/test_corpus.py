"""Alerts against JMA's samples. What is expected is read from the XML here, with no decoder."""

from collections import defaultdict

import pytest
from lxml import etree

from jmacore import subjects
from jmacore.alerts import subjects_for
from jmacore.geography import resolve_area
from jmacore.places import PLACES, find_places, places_in_region, places_of, places_on_coast
from jmacore.views import read_change
from tests.alerts.support import World, story
from tests.support import corpus

ORDER = ["information", "advisory", "warning", "danger", "emergency"]
FELT = {"3": 0, "4": 1, "5-": 2, "5+": 2, "6-": 3, "6+": 3, "7": 3}
WEATHER_WORDS = {"特別警報": 4, "危険警報": 3, "警報": 2, "注意報": 1}
TSUNAMI_WORDS = {"大津波警報": 4, "津波警報": 2, "津波注意報": 1, "津波予報": 0}
NOT_IN_FORCE = ("解除", "なし", "発表警報・注意報はなし")


def text(node, path):
    return (node.findtext("/".join("{*}" + name for name in path.split("/"))) or "").strip()


def each(node, name):
    return node.iter("{*}" + name)


def said_in(root):
    """For each hazard that the XML ranks by place: (view, places, rank) for each statement."""
    body, title = root.find("{*}Body"), text(root, "Control/Title")
    for block in each(body, "Warning"):
        municipal = "警報・注意報（市町村等）" in block.get("type", "")
        for item in block.findall("{*}Item"):
            places = places_of(text(item, "Area/Code")) if len(text(item, "Area/Code")) == 7 else ()
            for kind in item.findall("{*}Kind"):
                name = text(kind, "Name")
                if text(kind, "Status") in NOT_IN_FORCE or name in NOT_IN_FORCE:
                    continue
                if municipal and (ranks := [r for w, r in WEATHER_WORDS.items() if w in name]):
                    yield "warnings", places, ranks[0]
                elif title == "土砂災害警戒情報" and name == "警戒":
                    yield "landslides", places, 3
    if title.startswith("竜巻注意情報"):
        for item in each(root, "Item"):
            codes = [text(area, "Code") for area in each(item, "Area")]
            if text(item, "Kind/Name") == "竜巻注意情報":
                yield from (("bulletins", places_of(code), 1) for code in codes if len(code) == 7)
    if title.startswith("津波警報"):
        for item in each(body, "Item"):
            name = text(item, "Category/Kind/Name")
            ranks = [rank for word, rank in TSUNAMI_WORDS.items() if name.startswith(word)]
            if ranks and "解除" not in name:
                yield "tsunami", places_on_coast(text(item, "Area/Code")), ranks[0]
    if title == "震度速報":
        for area in each(body, "Area"):
            yield "quakes", places_in_region(text(area, "Code")), FELT[text(area, "MaxInt")]
    if title == "震源・震度に関する情報":
        for area in each(body, "Area"):
            for city in area.findall("{*}City"):
                ground = places_of(text(city, "Code"))
                ground = [p for p in ground if text(area, "Code") in p.quake_regions] or ground
                if text(city, "MaxInt") in FELT:
                    yield "quakes", ground, FELT[text(city, "MaxInt")]
                if "未入電" in "".join(city.itertext()):
                    yield "quakes", ground, 2


def check_against_the_xml(file, world):
    expected = defaultdict(dict)
    for view, places, rank in said_in(etree.parse(file).getroot()):
        for place in places:
            expected[view][place.code] = max(rank, expected[view].get(place.code, 0))
    for view, ranks in expected.items():
        found = {}
        for alert in world.alerts(*PLACES, reach="named"):
            for place in alert.places if alert.view == view else ():
                found[place.code] = max(ORDER.index(place.severity), found.get(place.code, 0))
        if "VPWW50" in file.name and 4 in found.values():
            # That format names an emergency in its headline alone.
            assert found.keys() == ranks.keys()
        else:
            assert found == ranks, file.name
    return sum(map(len, expected.values()))


def check_against_the_views(world):
    """Each place that an entry has something in force for hears of it, on one of its subjects."""
    for body in world.messages:
        change = read_change(body)
        assert len({alert.id for alert in change.alerts}) == len(change.alerts)
        assert all((a.view, a.key) == (change.view, change.key) for a in change.alerts)
        assert all(a.name.ja and a.name.en.isascii() and a.name.en for a in change.alerts)
        zones = [zone for alert in change.alerts for zone in alert.zones]
        told = {code for zone in zones for code in zone.municipalities}
        for code in change.state.municipalities() if change.state else ():
            assert told >= set(resolve_area(code, PLACES) if code not in PLACES else [code])
        subject = subjects.change(change.view, change.key)
        for code in sorted(told)[:3]:
            assert any(subjects.matches(one, subject) for one in subjects_for([PLACES[code]]))


@pytest.mark.slow
def test_every_telegram_gives_the_places_that_it_names_what_it_says():
    checked = 0
    for file in corpus.paths("official/*") + corpus.paths("real/*"):
        event = corpus.decode_file(file)
        world = World(event)
        if event.telegram.info_type != "cancel":
            checked += check_against_the_xml(file, world)
        check_against_the_views(world)
    assert checked > 5000


def test_the_2011_sequence():
    world = World()
    miyako, maebashi = world.follow("宮古市"), world.follow("前橋市")
    world.take(*corpus.events("official/32-39_11_0[1-5]*"))
    report = etree.parse(corpus.path("official/32-39_11_05_*")).getroot()
    cities = {text(city, "Name"): text(city, "MaxInt") for city in each(report, "City")}
    (felt,) = world.alerts("宮古市", hazards="quake")
    assert (felt.intensity, felt.reach) == (cities["宮古市"], "named")
    assert world.alerts("前橋市", hazards="quake")[0].intensity == cities["前橋市"]
    (wave,) = world.alerts("宮古市", hazards="tsunami")
    assert (wave.name.ja, wave.name.en) == ("大津波警報", "Major Tsunami Warning")
    assert len(max(world.messages, key=len)) < 200_000

    world.take(*corpus.events("official/32-39_11_0[6-9]*"), *corpus.events("official/32-39_11_1*"))
    world.wait(days=2)
    waves = [change for change in miyako if change.alert.hazard == "tsunami"]
    heights = [change.alert.height.text for change in waves if change.alert.height]
    assert list(dict.fromkeys(heights)) == ["巨大", "５ｍ", "１０ｍ超"]
    assert story(waves) == [
        ("issued", "emergency"),
        ("lowered", "information"),
        ("expired", "information"),
    ]
    assert {change.alert.id for change in waves} == {"tsunami:210"}
    assert story(miyako, "quake")[-1][0] == "expired"
    assert story(maebashi, "tsunami") == []
    assert world.alerts("宮古市") == []


def test_an_early_warning_is_one_alert_that_rises_and_is_canceled():
    world = World()
    uwajima, sapporo = world.follow("宇和島市"), world.follow("札幌市")
    world.take(*corpus.events("official/77_01_*"))
    assert len({change.alert.id for change in uwajima}) == 1
    assert story(uwajima) == [
        ("issued", "information"),
        ("raised", "warning"),
        ("raised", "emergency"),
        ("canceled", "emergency"),
    ]
    assert uwajima[-1].alert.places[0].code == find_places("宇和島市")[0].code
    assert sapporo == []


def test_seas_and_far_typhoons_are_on_the_countrys_list_and_on_no_towns():
    for pattern, hazard in (("official/*_VPCU51*", "marine"), ("official/*_VPTW60*", "typhoon")):
        world = World(corpus.events(pattern)[0])
        assert {alert.hazard for alert in world.alerts()} == {hazard}
        assert world.alerts(*PLACES) == []
