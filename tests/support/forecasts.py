"""Write small forecast telegrams for tests."""

import jmacore
from tests.support import telegrams

TOKYO = [("130010", "東京地方", "100"), ("130020", "伊豆諸島北部", "200")]
STATIONS = [("44132", "東京", 31), ("44172", "大島", 28)]


def series(items, start="2024-07-01T11:00:00+09:00", duration="PT13H"):
    return f"""<MeteorologicalInfos><TimeSeriesInfo><TimeDefines><TimeDefine timeId="1">
      <DateTime>{start}</DateTime><Duration>{duration}</Duration></TimeDefine></TimeDefines>
      {items}</TimeSeriesInfo></MeteorologicalInfos>"""


def item(type_, parts, code="130010", name="東京地方", place="Area"):
    return f"""<Item><Kind><Property><Type>{type_}</Type>{parts}</Property></Kind>
      <{place}><Name>{name}</Name><Code>{code}</Code></{place}></Item>"""


def part(name, element, value, attributes='refID="1"'):
    return f"<{name}><jmx_eb:{element} {attributes}>{value}</jmx_eb:{element}></{name}>"


def places(areas, stations, detail=""):
    weather = part("WeatherPart", "Weather", "晴れ") + detail
    items = [
        item("天気", weather + part("WeatherCodePart", "WeatherCode", symbol), code, name)
        for code, name, symbol in areas
    ]
    items += [
        item("最高気温", part("TemperaturePart", "Temperature", high), code, name, "Station")
        for code, name, high in stations
    ]
    return series("".join(items)) if items else ""


def daily_body(areas=TOKYO, stations=STATIONS):
    detail = """<DetailForecast><WeatherForecastPart refID="1"><Sentence>晴れ</Sentence>
      </WeatherForecastPart></DetailForecast>"""
    return places(areas, stations, detail)


def event(code, body, heading=None, **envelope):
    """`heading` is the Head/Title, which otherwise repeats the Control/Title."""
    xml = telegrams.telegram(code, body, **envelope).decode()
    if heading:
        before, _, after = xml.rpartition("<Title>")
        xml = f"{before}<Title>{heading}{after[after.index('</Title>') :]}"
    return jmacore.decode(xml.encode(), code=code)


def daily(areas=TOKYO, stations=STATIONS, code="VPFD51", heading="東京都府県天気予報", **envelope):
    return event(code, daily_body(areas, stations), heading, **envelope)


def weekly(areas, stations, **envelope):
    return event("VPFW50", places(areas, stations), **envelope)


def prose(text):
    return f'<Notice/><Comment><Text type="本文">{text}</Text></Comment>'


def overview(text, **envelope):
    area = "<TargetArea><Name>東京都</Name><Code>130000</Code></TargetArea>"
    return event("VPFG50", area + prose(text), **envelope)


def heat(text, heading="東京都熱中症警戒アラート", **envelope):
    return event("VPFT50", prose(text) if text else "", heading, **envelope)
