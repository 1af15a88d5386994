"""Write small marine telegrams."""

from tests.support import telegrams

NAMES = {
    "00": "海上警報解除",
    "10": "海上着氷警報",
    "11": "海上濃霧警報",
    "12": "海上うねり警報",
    "20": "海上風警報",
    "21": "海上強風警報",
    "22": "海上暴風警報",
    "23": "海上台風警報",
    "3000": "関東海域",
    "3010": "関東海域北部",
    "3020": "関東海域南部",
    "5000": "対馬海峡",
    "9010": "日本海",
    "9050": "オホーツク海",
}
ANALYZED = "2024-07-01T09:00:00+09:00"
NO_WARNINGS = """<Information type="全般海上警報"><Item><Kind><Name>海上警報なし</Name></Kind>
<Areas codeType="全般海上海域名"><Area><Name>全般海上予報区</Name></Area></Areas>
</Item></Information>"""


def named(code):
    return f"<Name>{NAMES.get(code, '新しい名前')}</Name><Code>{code}</Code>"


def section(kind, items, time=ANALYZED):
    return f"""<MeteorologicalInfos type="{kind}"><MeteorologicalInfo>
    <DateTime>{time}</DateTime>{items}</MeteorologicalInfo></MeteorologicalInfos>"""


def regional_body(*warnings, region="3000", details=""):
    """Each warning is an area's code and a kind's code."""
    items = "".join(
        f"<Item><Kind>{named(kind)}</Kind>{details}<Area>{named(area)}</Area></Item>"
        for area, kind in warnings
    )
    synopsis = f"""<Item><Kind><Property><Type>概況</Type><SynopsisPart><jmx_eb:Synopsis/>
    </SynopsisPart></Property></Kind><Area>{named(region)}</Area></Item>"""
    return f'<Warning type="地方海上警報">{items}</Warning>' + section("気象要因", synopsis)


def regional(hour, *warnings, code="VPCU51", region="3000", details="", **envelope):
    envelope.setdefault("sent", at(hour))
    return telegrams.event(
        code, regional_body(*warnings, region=region, details=details), **envelope
    )


def high_seas(hour, *items, code="VPZU52", **envelope):
    envelope.setdefault("sent", at(hour))
    return telegrams.event(code, high_seas_body(*items), **envelope)


def high_seas_body(*items):
    return "".join(section("全般海上警報", item) for item in items)


def at(hour, second=0):
    return f"2024-07-{1 + hour // 24:02}T{hour % 24:02}:00:{second:02}Z"


def sea(kind, area):
    return f"""<Item><Kind>{named(kind)}<ClassName>領域</ClassName></Kind>
    <Area>{named(area)}</Area></Item>"""


def polygon(kind, points):
    return f"""<Item><Kind>{named(kind)}<ClassName>緯度経度領域</ClassName></Kind>
    <Area><Name>緯度経度領域</Name><jmx_eb:Polygon>{points}</jmx_eb:Polygon></Area></Item>"""


def circle(centers, *axes):
    """`centers` maps 実況, ２４時間後… to a point; an axis is a side and nautical miles."""
    points = "".join(
        f'<jmx_eb:BasePoint type="{when}位置（度）">{point}</jmx_eb:BasePoint>'
        for when, point in centers.items()
    )
    radii = "".join(
        f"""<jmx_eb:Axis><jmx_eb:Direction>{side}</jmx_eb:Direction>
        <jmx_eb:Radius unit="海里">{miles}</jmx_eb:Radius></jmx_eb:Axis>"""
        for side, miles in axes
    )
    return f"<jmx_eb:Circle>{points}<jmx_eb:Axes>{radii}</jmx_eb:Axes></jmx_eb:Circle>"


def low(kind, center, circles=None, *, properties="", kinds=""):
    circles = circles or circle({"実況": center}, ("", 300))
    return f"""<Item><Kind>{named(kind)}<ClassName>じょう乱</ClassName></Kind>
    {_analysis("低気圧", center, properties)}{kinds}
    <Area><Name>低気圧</Name>{circles}</Area></Item>"""


def typhoon(kind, number, center, *, kinds=""):
    return f"""<Item><Kind>{named(kind)}<ClassName>熱帯じょう乱</ClassName>
    <Property><Type>呼称</Type><TyphoonNamePart><Name>AMPIL</Name><Number>{number}</Number>
    </TyphoonNamePart></Property></Kind>{_analysis("熱帯低気圧", center, "")}{kinds}
    <Area><Name>熱帯低気圧</Name>{circle({"実況": center}, ("", 120))}</Area></Item>"""


def front(name, points):
    return f"""<Property><Type>{name}</Type><CoordinatePart>
    <jmx_eb:Line>{points}</jmx_eb:Line></CoordinatePart></Property>"""


def _analysis(name, center, properties):
    return f"""<Kind><DateTime type="実況">{ANALYZED}</DateTime><Property><Type>{name}</Type>
    <CenterPart><jmx_eb:Coordinate>{center}</jmx_eb:Coordinate></CenterPart></Property>
    {properties}</Kind>"""
