"""Small typhoon telegrams."""

from datetime import UTC, datetime, timedelta

from tests.support import telegrams

START = datetime(2024, 8, 1, tzinfo=UTC)


def hour(count):
    return START + timedelta(hours=count)


def _kind(topic, part):
    return f"<Kind><Property><Type>{topic}</Type>{part}</Property></Kind>"


def fix(label, at, *, remark=None, grade="台風(TS)", intensity="", knots=40, radius=""):
    names = (
        "<TyphoonNamePart><Name>MARIA</Name><NameKana>マリア</NameKana><Number>2405</Number>"
        f"<Remark>{remark}</Remark></TyphoonNamePart>"
    )
    none = "" if radius else 'condition="なし"'
    kinds = [
        _kind("呼称", names) if remark is not None else "",
        _kind(
            "階級",
            f"<ClassPart><jmx_eb:TyphoonClass>{grade}</jmx_eb:TyphoonClass>"
            f"<jmx_eb:IntensityClass>{intensity}</jmx_eb:IntensityClass></ClassPart>",
        ),
        _kind(
            "中心", "<CenterPart><jmx_eb:Coordinate>+25.5+141.0/</jmx_eb:Coordinate></CenterPart>"
        ),
        _kind(
            "風",
            f'<WindPart><jmx_eb:WindSpeed type="最大風速" unit="ノット">{knots}</jmx_eb:WindSpeed>'
            '</WindPart><WarningAreaPart type="暴風域"><jmx_eb:Circle><jmx_eb:Axes><jmx_eb:Axis>'
            f'<jmx_eb:Radius unit="km" {none}>{radius}</jmx_eb:Radius>'
            "</jmx_eb:Axis></jmx_eb:Axes></jmx_eb:Circle></WarningAreaPart>",
        ),
    ]
    return (
        f'<MeteorologicalInfo><DateTime type="{label}">{hour(at).isoformat()}</DateTime>'
        f"<Item>{''.join(kinds)}</Item></MeteorologicalInfo>"
    )


def track_body(at, leads=(), remark="", **analysis):
    fixes = [fix("実況", at, remark=remark, **analysis)]
    fixes += [fix(f"予報　{lead}時間後", at + lead) for lead in leads]
    return f"<MeteorologicalInfos>{''.join(fixes)}</MeteorologicalInfos>"


def event(at, body, code="VPTW60", late=0, **envelope):
    sent = (hour(at) + timedelta(minutes=late)).isoformat()
    reported = hour(at).isoformat()
    return telegrams.event(code, body, sent=sent, reported=reported, event_id="TC2406", **envelope)


def track(at, leads=(), *, code="VPTW60", late=0, **analysis):
    return event(at, track_body(at, leads, **analysis), code, late)


def cancel(at, code="VPTW60"):
    return event(at, "", code, info_type="取消")


def probabilities(at, percents):
    items = "".join(
        "<Item>"
        + _kind(
            "台風の暴風域に入る確率",
            f"<FiftyKtWindProbabilityPart><FiftyKtWindProbability>{percent}"
            "</FiftyKtWindProbability></FiftyKtWindProbabilityPart>",
        )
        + f"<Area><Name>名{code}</Name><Code>{code}</Code></Area></Item>"
        for code, percent in percents.items()
    )
    body = (
        f"<MeteorologicalInfos><MeteorologicalInfo><DateTime>{hour(at).isoformat()}</DateTime>"
        f"<Duration>PT24H</Duration>{items}</MeteorologicalInfo></MeteorologicalInfos>"
    )
    return event(at, body, "VPTA50")
