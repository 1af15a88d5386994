"""Small telegrams on rivers, landslides and short-lived hazards, and a way to garble them."""

import random

from lxml import etree

import jmacore
from tests.support.telegrams import telegram

TAIHEI = "820209000400"
RIVER_KINDS = {
    "10": "レベル２氾濫注意報解除",
    "20": "レベル２氾濫注意報",
    "21": "レベル２氾濫注意報",
    "22": "レベル２氾濫注意報（警報解除）",
    "30": "レベル３氾濫警報",
    "31": "レベル３氾濫警報",
    "40": "レベル４氾濫危険警報",
    "51": "レベル５氾濫特別警報",
}
NAMES = {
    "1420600": "小田原市",
    "1438200": "箱根町",
    "1438300": "真鶴町",
    "1410000": "横浜市",
    "1410011": "横浜市北部",
    "1310100": "千代田区",
    "1336100": "大島町",
    "130010": "東京地方",
    "130020": "伊豆諸島北部",
}
_LANDSLIDE_KINDS = {
    "発表": ("警戒", "3"),
    "継続": ("警戒", "3"),
    "解除": ("解除", "1"),
    "なし": ("なし", "0"),
}


def at(minute):
    return f"2026-07-01T{3 + minute // 60:02}:{minute % 60:02}:00Z"


def read(xml):
    return jmacore.decode(xml)


def named(tag, name, code):
    return f"<{tag}><Name>{name}</Name><Code>{code}</Code></{tag}>"


def information(layer, kind, areas):
    listed = "".join(named("Area", name, code) for code, name in areas.items())
    return f'<Information type="{layer}"><Item>{kind}<Areas>{listed}</Areas></Item></Information>'


def flood(code, minute=0, *, section=TAIHEI, cities=(), body="", **envelope):
    """With no `code`, a cancellation."""
    kind = named("Kind", RIVER_KINDS.get(code, "新しい警報"), code)
    layers = {
        "予報区域": {section: "太平川"},
        "河川": {section[:10]: "太平川"},
        "府県予報区等": {"050000": "秋田県"},
    }
    lists = [information(f"指定河川洪水予報（{n}）", kind, areas) for n, areas in layers.items()]
    if cities:
        places = "".join(f"<Area><Name>堤</Name><CityCode>{c}</CityCode></Area>" for c in cities)
        body = (
            "<Warning><Item><Kind><Property><Type>浸水想定地区</Type></Property></Kind>"
            f"<Areas>{places}</Areas></Item></Warning>{body}"
        )
    return telegram(
        "VXKO50",
        body,
        sent=envelope.pop("sent", at(minute)),
        event_id=section,
        info_type="発表" if code else "取消",
        information="".join(lists) if code else "",
        **envelope,
    )


def _item(area, name, code, status):
    kind = f"<Kind><Name>{name}</Name><Code>{code}</Code><Status>{status}</Status></Kind>"
    return f"<Item>{kind}{named('Area', NAMES[area], area)}</Item>"


def landslide(statuses, minute=0, **envelope):
    items = "".join(_item(a, *_LANDSLIDE_KINDS[status], status) for a, status in statuses.items())
    body = f"{named('TargetArea', '神奈川県', '140000')}<Warning>{items}</Warning>"
    return telegram(
        "VXWW50", body, sent=at(minute), event_id="神奈川県土砂災害警戒情報", **envelope
    )


def tornado(subdivision, minute=0, *, code="VPHW50", sighted=False, **envelope):
    """For one of Tokyo's two subdivisions here; the other is listed as なし."""
    towns = {"130010": "1310100", "130020": "1336100"}

    def layer(name, area_of):
        items = (
            _item(area_of(each), "竜巻注意情報", "1", "発表")
            if each == subdivision
            else _item(area_of(each), "なし", "0", "なし")
            for each in towns
        )
        return f'<Warning type="竜巻注意情報（{name}）">{"".join(items)}</Warning>'

    body = layer("発表細分", str) + layer("一次細分区域等", str) + layer("市町村等", towns.get)
    if sighted:
        kind = named("Kind", "竜巻注意情報", "1")
        areas = {subdivision: NAMES[subdivision]}
        envelope["information"] = information("竜巻注意情報（目撃情報あり）", kind, areas)
    envelope.setdefault("valid_until", at(minute + 70))
    return telegram(code, body, sent=at(minute), **envelope)


def flash(tag, minute=0, *, event_id="JPTK202607011200_202607011200", body="", **envelope):
    """With no `tag`, a cancellation."""
    kind = f"<Kind><Name>情報タグ</Name><Condition>{tag}</Condition></Kind>"
    areas = {code: NAMES[code] for code in envelope.pop("areas", ["130010"])}
    envelope.setdefault("info_type", "発表" if tag else "取消")
    listed = information("情報タグ", kind, areas) if tag else ""
    return telegram(
        "VPBS50", body, sent=at(minute), event_id=event_id, information=listed, **envelope
    )


def record_rain(minute=0, *, event_id="JPTK202607011200_202607011200", **envelope):
    body = f"<Warning>{_item('130010', '記録的短時間大雨情報', '1', '発表')}</Warning>"
    return telegram("VPOA50", body, sent=at(minute), event_id=event_id, **envelope)


def nankai(keyword, minute=0, *, code="VYSE50", event_id=None):
    """With no `keyword`, a cancellation."""
    body = (
        f"<EarthquakeInfo><InfoKind>南海トラフ地震臨時情報</InfoKind>"
        f"{named('InfoSerial', '語', keyword)}<Text>本文</Text></EarthquakeInfo>"
    )
    return telegram(
        code,
        body if keyword else "<Text>取り消します。</Text>",
        sent=at(minute),
        event_id=event_id or f"2026{minute:010}",
        info_type="発表" if keyword else "取消",
        serial="1" if code == "VYSE51" else "",
    )


def garbled(xml, times, seed=0):
    """Events of the telegram with one area, kind or status deleted or garbled in each."""
    chance = random.Random(seed)
    for _ in range(times):
        root = etree.fromstring(xml)
        parents = list(root.iter("{*}Kind", "{*}Area", "{*}TargetArea"))
        parent = chance.choice(parents)
        element = chance.choice([parent, *parent])
        match chance.randrange(3):
            case 0:
                element.getparent().remove(element)
            case 1:
                element.tag = "Unforeseen"
            case _:
                element.clear()
                element.text = chance.choice(["", "？", "0", "1", "10", "解除", "なし", "9999999"])
        yield read(etree.tostring(root, encoding="utf-8"))
