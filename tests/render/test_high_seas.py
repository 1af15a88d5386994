"""The text of a high-seas warning."""

import json
import re

import pytest

from tests.render.pages import text
from tests.render.test_meaning import flat
from tests.support import corpus, marine


def speed(knots, condition="", label="最大風速"):
    return (
        f'<jmx_eb:WindSpeed type="{label}" unit="ノット" condition="{condition}">{knots}'
        "</jmx_eb:WindSpeed>"
    )


def wind(part, area=""):
    return f"<Property><Type>風</Type><WindPart>{part}</WindPart>{area}</Property>"


def forecast(knots, condition=""):
    circle = marine.circle({"２４時間後": "+15.3+117.0/"}, ("", 85))
    circle = circle.replace("jmx_eb:Circle", "ProbabilityCircle")
    return (
        f"<Kind>{condition and f'<Condition>{condition}</Condition>'}"
        '<DateTime type="予報　２４時間後">2024-07-02T09:00:00+09:00</DateTime>'
        f"<Property><Type>熱帯低気圧</Type><CenterPart>{circle}</CenterPart></Property>"
        f"{wind(speed(knots, '中心付近'))}</Kind>"
    )


def typhoon(*forecast_parts):
    item = marine.typhoon("21", "2408", "+13.8+121.3/", kinds=forecast(*forecast_parts))
    return marine.high_seas(0, item)


def test_a_forecast_has_its_wind_and_circle_and_no_class():
    assert (
        "24時間後（2日09:00）：北緯15.3度東経117.0度予報円：半径85海里最大風速：45ノット（中心付近）"
        in flat(typhoon(45))
    )


def test_a_forecast_center_on_the_map_has_its_wind_and_no_class():
    features = json.loads(text(typhoon(45), "geojson"))["features"]
    centers = [each["properties"] for each in features if each["properties"]["feature"] == "center"]
    assert (centers[1]["max_wind_knots"], centers[1].get("name")) == (45, None)


def test_a_forecast_of_no_knots_is_no_calm():
    shown = flat(typhoon(0, "温帯低気圧に変わる見込み"))
    assert "温帯低気圧に変わる見込み" in shown
    assert "最大風速：海上強風警報の基準未満" in shown


def low():
    radii = marine.circle({}, ("南", 700), ("北", 300))
    area = f'<WarningAreaPart type="強風域">{speed(30, "以上", "風速")}{radii}</WarningAreaPart>'
    later = (
        f"<Becoming><TimeModifier>今後１８時間以内は</TimeModifier>{speed(34, '以上')}</Becoming>"
    )
    properties = wind(speed(30), area) + wind(later) + marine.front("寒冷前線", "+52+152/+45-179/")
    largest = marine.circle({"２４時間後": ""}, ("", 850))
    return marine.high_seas(0, marine.low("21", "+52+152/", largest, properties=properties))


def test_a_low_has_its_radii_bounds_and_fronts():
    shown = flat(low())
    assert "強風域（30ノット以上）：中心から南側700海里、北側300海里" in shown
    assert "予想最大風速：今後１８時間以内は34ノット以上" in shown
    assert "24時間以内の最大の警戒域：中心から半径850海里" in shown
    assert "寒冷前線：北緯52.0度東経152.0度、北緯45.0度西経179.0度" in shown


def test_a_wind_that_is_a_lower_bound_stays_one_on_the_map():
    area = json.loads(text(low(), "geojson"))["features"][0]["properties"]
    assert (area["max_wind_knots"], area["max_wind_is_lower_bound"]) == (34, True)


@pytest.mark.parametrize(
    ("pattern", "part"),
    [
        ("11_06_01_*", "最大風速：40ノット（中心付近）"),
        ("11_06_01_*", "予想最大風速：今後１８時間以内は34ノット以上"),
        ("11_06_01_*", "風向：西又は南西風速：30ノット以上最大風速：35ノット"),
        ("11_06_01_*", "閉塞前線：北緯"),
        # As in JMA's own text bulletin for it.
        ("11_04_01_*", "北緯32.7度東経136.9度（ほぼ正確）"),
        ("11_04_01_*", "強風域（30ノット以上）：中心から南側120海里、北側60海里"),
        ("11_04_01_*", "北緯34.3度東経140.9度予報円：半径50海里（確率70%）最大風速：50ノット"),
        ("11_04_01_*", "停滞前線：北緯30.0度東経160.0度、北緯33.0度東経166.0度"),
    ],
)
def test_jmas_samples(pattern, part):
    shown = flat(corpus.event(f"official/{pattern}"))
    assert part in shown
    assert not re.search("時間後[^：]*：熱帯低気圧", shown)
