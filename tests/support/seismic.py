"""Small tsunami, quake and early-warning telegrams.

Each builder gives XML, and takes the envelope's keywords of `telegrams.telegram`. `cancel(code)`
withdraws any of them. Decode one with `jmacore.decode`.
"""

from lxml import etree

from jmacore.geography import MUNICIPALITIES, PREFECTURES, prefecture_of_quake_region
from jmacore.tsunami.coasts import COASTS
from tests.support.telegrams import telegram

EVENT_ID = "20240701115800"
ORIGIN = "2024-07-01T11:58:00+09:00"

TSUNAMI_KINDS = {
    "major-warning": ("52", "大津波警報"),
    "warning": ("51", "津波警報"),
    "advisory": ("62", "津波注意報"),
    "forecast": ("71", "津波予報（若干の海面変動）"),
    "none": ("60", "津波注意報解除"),
}
_USUAL_HEIGHTS = {"major-warning": 5, "warning": 3, "advisory": 1}
_INTENSITIES = ["1", "2", "3", "4", "5-", "5+", "6-", "6+", "7"]


def cancel(code, **envelope):
    return _telegram(code, "<Text>取り消します。</Text>", {"info_type": "取消", **envelope})


def earthquake(magnitude=6.5, *, origin=ORIGIN, coordinate="+38.1+142.9-10000/", name="三陸沖"):
    """An Earthquake element. A `magnitude` in words, such as Ｍ不明, has no number."""
    if isinstance(magnitude, str):
        size = f'condition="不明" description="{magnitude}">NaN'
    else:
        size = f'description="M{magnitude}">{magnitude}'
    return (
        f"<Earthquake><OriginTime>{origin}</OriginTime><ArrivalTime>{origin}</ArrivalTime>"
        f"<Hypocenter><Area>{_named(name, '288')}"
        f"<jmx_eb:Coordinate>{coordinate}</jmx_eb:Coordinate></Area></Hypocenter>"
        f'<jmx_eb:Magnitude type="Mj" {size}</jmx_eb:Magnitude></Earthquake>'
    )


def tsunami_warning(coasts, *, heights=None, arrival=None, **envelope):
    """A VTSE41. `coasts` is like `{"210": "warning"}`, and `heights` like `{"210": "巨大"}`."""
    body = f"<Tsunami>{_forecast(coasts, heights or {}, arrival)}</Tsunami>{earthquake()}"
    return _telegram("VTSE41", body, envelope)


def tsunami_information(coasts, *, observed=None, heights=None, arrival=None, **envelope):
    """A VTSE51. `observed` gives the height at one gauge of a coast: `{"210": 3.2}`."""
    items = "".join(
        f"<Item>{coast_area(code)}<Station>{_named('検潮所', code + '01')}"
        "<FirstHeight><Condition>第１波識別不能</Condition></FirstHeight>"
        f"<MaxHeight>{wave_height(height)}</MaxHeight></Station></Item>"
        for code, height in (observed or {}).items()
    )
    observation = items and f"<Observation>{items}</Observation>"
    forecast = _forecast(coasts, heights or {}, arrival)
    return _telegram(
        "VTSE51", f"<Tsunami>{observation}{forecast}</Tsunami>{earthquake()}", envelope
    )


def quake_flash(regions, **envelope):
    """A VXSE51. `regions` is like `{"220": "5+"}`."""
    return _telegram("VXSE51", _observation(regions, cities=False), envelope)


def quake_report(regions=None, *, code="VXSE53", quake=None, **envelope):
    """A VXSE53, or with no regions a VXSE52 or VXSE61. `quake` comes from `earthquake()`."""
    observation = _observation(regions, cities=True) if regions else ""
    return _telegram(code, (quake or earthquake()) + observation, envelope)


def early_warning(regions=None, *, warned=(), code="VXSE45", quake=None, final=False, **envelope):
    """A VXSE43, 44 or 45. `regions` is like `{"220": "5+"}`; `warned` names some of them."""
    regions = regions or {}
    prefectures = "".join(
        f"<Pref>{_named('府県', '9040')}<Area>{_named('地域' + region, region)}<Category><Kind>"
        + (
            _named("緊急地震速報（警報）", "10")
            if region in warned or code == "VXSE43"
            else _named("緊急地震速報（予報）", "00")
        )
        + f"</Kind></Category>{_expected(intensity)}</Area></Pref>"
        for region, intensity in regions.items()
    )
    overall = _expected(_highest(regions.values()) if regions else "3")
    last = "<NextAdvisory>この情報をもって、緊急地震速報：最終報とします。</NextAdvisory>"
    body = (
        f"{quake or earthquake()}<Intensity><Forecast>{overall}{prefectures}</Forecast></Intensity>"
    )
    return _telegram(code, body + (last if final else ""), {"serial": "1", **envelope})


def _telegram(code, body, envelope):
    return telegram(code, body, **{"event_id": EVENT_ID, **envelope})


def _named(name, code):
    return f"<Name>{name}</Name><Code>{code}</Code>"


def coast_area(code):
    return f"<Area>{_named(COASTS[code].name if code in COASTS else '新しい沿岸', code)}</Area>"


def wave_height(height):
    if isinstance(height, str):
        value = f'condition="不明" description="{height}">NaN'
    else:
        value = f'description="{height}ｍ">{height}'
    return f'<jmx_eb:TsunamiHeight type="津波の高さ" unit="m" {value}</jmx_eb:TsunamiHeight>'


def _forecast(coasts, heights, arrival):
    items = []
    for code, class_ in coasts.items():
        kind_code, kind_name = TSUNAMI_KINDS.get(class_, (class_, "新しい種類"))
        height = heights.get(code, _USUAL_HEIGHTS.get(class_))
        items.append(
            f"<Item>{coast_area(code)}"
            f"<Category><Kind>{_named(kind_name, kind_code)}</Kind></Category>"
            + (
                f"<FirstHeight><ArrivalTime>{arrival}</ArrivalTime></FirstHeight>"
                if arrival
                else ""
            )
            + (f"<MaxHeight>{wave_height(height)}</MaxHeight>" if height else "")
            + "</Item>"
        )
    return f"<Forecast>{''.join(items)}</Forecast>"


def _highest(intensities):
    return max(intensities, key=_INTENSITIES.index)


def _expected(intensity):
    return f"<ForecastInt><From>{intensity}</From><To>{intensity}</To></ForecastInt>"


def _observation(regions, *, cities):
    by_prefecture = {}
    for region, intensity in regions.items():
        by_prefecture.setdefault(prefecture_of_quake_region(region), {})[region] = intensity
    prefectures = "".join(
        f"<Pref>{_named(PREFECTURES[code].name, code)}<MaxInt>{_highest(own.values())}</MaxInt>"
        + "".join(_region(region, intensity, cities) for region, intensity in own.items())
        + "</Pref>"
        for code, own in by_prefecture.items()
    )
    maximum = f"<MaxInt>{_highest(regions.values())}</MaxInt>"
    return f"<Intensity><Observation>{maximum}{prefectures}</Observation></Intensity>"


def _region(code, intensity, cities):
    maximum, city = f"<MaxInt>{intensity}</MaxInt>", ""
    if cities:
        place = next(place for place in MUNICIPALITIES.values() if place.quake_region == code)
        city = (
            f"<City>{_named(place.name, place.code)}{maximum}<IntensityStation>"
            f"{_named('観測点', place.code)}<Int>{intensity}</Int></IntensityStation></City>"
        )
    return f"<Area>{_named('地域' + code, code)}{maximum}{city}</Area>"


def damage(xml, tags, chance):
    """The telegram with one of the Body's elements of these names garbled, renamed or removed."""
    root = etree.fromstring(xml)
    element = chance.choice(list(root.find("{*}Body").iter(*("{*}" + tag for tag in tags))))
    match chance.randrange(4):
        case 0:
            element.getparent().remove(element)
        case 1:
            element.tag = "Unforeseen"
        case 2:
            element.clear()
        case _:
            element.text = chance.choice(["？", "-1", "999", "00", "220", "a b"])
    return etree.tostring(root, encoding="utf-8")
