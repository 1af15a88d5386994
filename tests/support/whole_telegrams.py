"""One small telegram of each weather family, which says everything as often as JMA's do."""

from lxml import etree

from tests.support import hazard_telegrams as hazards
from tests.support import marine, typhoons
from tests.support.forecasts import prose
from tests.support.hazard_telegrams import information, named
from tests.support.telegrams import telegram
from tests.support.warnings import (
    grade_series,
    likelihood_series,
    summary_telegram,
    warning_telegram,
)

CHIYODA, CHUO = "1310100", "1310200"
NOON = "2024-07-01T12:00:00+09:00"


def plain_emergency():
    headline = "【特別警報（大雨）】東京都では、土砂災害に警戒してください。"
    return warning_telegram("VPWW50", {CHIYODA: ["03"]}, headline=headline)


def warnings():
    return warning_telegram("VPWW53", {CHIYODA: ["33:継続:浸水害", "04"], CHUO: ["14:解除"]})


def summary():
    return summary_telegram({CHIYODA: ["43", "14"], CHUO: []}, national=False, quiet=NOON)


def landslide():
    warned = {"1420600": "小田原市", "1438200": "箱根町"}
    listed = information("土砂災害警戒情報", named("Kind", "警戒", "3"), warned)
    statuses = {"1420600": "発表", "1438200": "継続", "1438300": "なし"}
    return hazards.landslide(statuses, information=listed)


def flood():
    return hazards.flood("40", cities=["0520100"])


def tornado():
    kind, area = named("Kind", "竜巻注意情報", "1"), {"130010": "東京地方"}
    layers = {"発表細分": area, "一次細分区域等": area, "市町村等": {CHIYODA: "千代田区"}}
    layers["目撃情報あり"] = area
    listed = "".join(information(f"竜巻注意情報（{n}）", kind, a) for n, a in layers.items())
    headline = "【目撃情報あり】東京地方で竜巻などの激しい突風が発生したとみられます。"
    return hazards.tornado("130010", code="VPHW51", information=listed, headline=headline)


def record_rain():
    kind = named("Kind", "記録的短時間大雨情報", "1")
    listed = information("記録的短時間大雨情報（発表細分）", kind, {"130010": "東京地方"})
    return hazards.record_rain(information=listed)


def flash():
    return headed(hazards.flash("線状降水帯発生"), "東京都気象防災速報（線状降水帯発生）")


def regional_marine():
    said = [("3010", "22"), ("3010", "11"), ("3020", "21")]
    return telegram("VPCU51", marine.regional_body(*said), information=_marine_headline(said))


def high_seas():
    items = marine.typhoon("23", "2405", "+25.0+140.0/"), marine.sea("11", "9050")
    listed = _marine_headline([(None, "23"), ("9050", "11")])
    return telegram("VPZU52", marine.high_seas_body(*items), information=listed)


def _marine_headline(said):
    items = "".join(
        f"<Item><Kind>{marine.named(kind)}</Kind><Areas><Area>"
        f"{marine.named(area) if area else '<Name>熱帯低気圧</Name>'}</Area></Areas></Item>"
        for area, kind in said
    )
    return f'<Information type="海上警報">{items}</Information>'


def typhoon():
    body = typhoons.track_body(0, [24], grade="台風(TY)", intensity="猛烈な", knots=110, radius=200)
    return telegram("VPTW60", body, sent=typhoons.START.isoformat(), event_id="TC2406")


def heat():
    xml = telegram("VPFT50", prose("東京都では、今日（１日）は、熱中症の危険性が高くなります。"))
    return headed(xml, "東京都熱中症警戒アラート")


def timeline():
    return telegram("VPWP50", grade_series([CHIYODA, CHUO], "大雨浸水危険度", ["21", "41"], NOON))


def likelihood():
    return telegram("VPFD61", likelihood_series("130010", "大雨", ["高", ""], NOON))


def headed(xml, heading):
    """With another Head/Title."""
    before, _, after = xml.decode().rpartition("<Title>")
    return f"{before}<Title>{heading}{after[after.index('</Title>') :]}".encode()


def without(xml, path):
    """Less the elements at a path such as `Body/Warning[2]/Item`."""
    root = etree.fromstring(xml)
    found = root.findall("{*}" + path.replace("/", "/{*}"))
    assert found, path
    for element in found:
        element.getparent().remove(element)
    return etree.tostring(root, encoding="utf-8")
