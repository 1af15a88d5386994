"""Small volcano telegrams."""

from tests.support import telegrams

HAKONE_TOWN, GOTEMBA, ODAWARA = "1438200", "2221500", "1420600"


def item(kind, *areas, condition="継続", inside=""):
    listed = "".join(f"<Area><Name>名{code}</Name><Code>{code}</Code></Area>" for code in areas)
    change = f"<Condition>{condition}</Condition>" if condition else ""
    return (
        f"<Item>{inside}<Kind><Name>種{kind}</Name><Code>{kind}</Code>{change}</Kind>"
        f"<Areas>{listed}</Areas></Item>"
    )


def block(label, *items):
    return f'<VolcanoInfo type="{label}">{"".join(items)}</VolcanoInfo>' if items else ""


def at(minute):
    return f"2024-07-01T03:{minute:02}:00Z"


def warning_body(level, towns=None, responses=None, volcano="315", condition="継続"):
    def items(kinds):
        return [item(kind, code) for code, kind in (kinds or {}).items()]

    return (
        block("噴火警報・予報（対象火山）", item(level, volcano, condition=condition))
        + block("噴火警報・予報（対象市町村等）", *items(towns))
        + block("噴火警報・予報（対象市町村の防災対応等）", *items(responses))
    )


def event(code, minute, body, event_id="315", **envelope):
    return telegrams.event(code, body, sent=at(minute), event_id=event_id, **envelope)


def warning(minute, level, towns=None, responses=None, condition="継続", **envelope):
    body = warning_body(level, towns, responses, condition=condition)
    return event("VFVO50", minute, body, **envelope)


def commentary(minute, levels, event_id="315"):
    items = (item(level, volcano) for volcano, level in levels.items())
    body = block("火山の状況に関する解説情報（対象火山）", *items)
    return event("VFVO51", minute, body, event_id)


def cancel(code, minute, event_id="315", **envelope):
    return event(code, minute, "<Text>取消</Text>", event_id, info_type="取消", **envelope)


def marine_body(seas):
    items = (item(kind, code) for code, kind in seas.items())
    return block("噴火警報・予報（対象火山）", item("36", "315")) + block(
        "火山現象に関する海上警報・海上予報（対象海上予報区）", *items
    )


def marine(minute, seas, **envelope):
    return event("VFSV50", minute, marine_body(seas), **envelope)


def flash(minute, event_id=None):
    body = block("噴火速報", item("52", "315", condition="")) + block(
        "噴火速報（対象市町村等）", item("52", HAKONE_TOWN, condition="")
    )
    return event("VFVO56", minute, body, event_id or f"2024070112{minute:02}00_315")


def ash_warning_body(towns, prefectures=None):
    items = (
        f"<Item><Kind><Name>種{kind}</Name><Code>{kind}</Code><Condition>発表</Condition></Kind>"
        f"<Area><Name>名{code}</Name><Code>{code}</Code></Area>"
        "<AshDepthCategory>３ｃｍ以上</AshDepthCategory></Item>"
        for code, kind in towns.items()
    )
    wider = (item(kind, code) for code, kind in (prefectures or {}).items())
    return (
        block("火山灰警報・注意報（都道府県）", *wider)
        + block("火山灰警報・注意報（対象市町村等）", *items)
        + (
            "<AshSources><AshSource><WidespreadAshfall>広域</WidespreadAshfall>"
            "<Area><Name>箱根山</Name><Code>315</Code></Area></AshSource></AshSources>"
        )
    )


def ash_warning(minute, towns, prefectures=None):
    return event("VFVO70", minute, ash_warning_body(towns, prefectures), "")


def ash_forecast(code, minute, *amounts, **envelope):
    return event(code, minute, ash_forecast_body(*amounts), **envelope)


def ash_forecast_body(*amounts):
    zones = "".join(
        f"<Item><Kind><Name>種{amount}</Name><Code>{amount}</Code><Property>"
        "<jmx_eb:Polygon>+35.2+139.0/+35.3+139.1/+35.2+139.2/+35.2+139.0/</jmx_eb:Polygon>"
        '<jmx_eb:PlumeDirection>東</jmx_eb:PlumeDirection><Distance unit="km">8</Distance>'
        f"</Property></Kind><Areas><Area><Name>町</Name><Code>{HAKONE_TOWN}</Code></Area></Areas>"
        "</Item>"
        for amount in amounts
    )
    return block("降灰予報（対象火山）", item("07", "315", condition="")) + (
        "<AshInfos><AshInfo><StartTime>2024-07-01T12:00:00+09:00</StartTime>"
        f"<EndTime>2024-07-01T13:00:00+09:00</EndTime>{zones}</AshInfo></AshInfos>"
    )
