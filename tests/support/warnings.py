"""Write weather warning telegrams of every generation, and the national summary.

Areas are given as `{"1310100": ["03", "14:継続", "10:解除"], "1310200": []}`. Each kind is
`code[:status[:condition]]`, or the XML of a Kind. An office's telegram lists all its
municipalities, so one that a later telegram leaves out has been abolished.
"""

import re
from datetime import datetime, timedelta

import jmacore
from jmacore.geography import MUNICIPALITIES, WARNING_AREAS
from jmacore.jst import JST
from jmacore.weather.report_state import office_area
from tests.support.telegrams import telegram

NAMES = {
    "02": "暴風雪警報",
    "03": "大雨警報",
    "04": "洪水警報",
    "05": "暴風警報",
    "06": "大雪警報",
    "07": "波浪警報",
    "08": "高潮警報",
    "09": "土砂災害警報",
    "10": "大雨注意報",
    "12": "大雪注意報",
    "13": "風雪注意報",
    "14": "雷注意報",
    "15": "強風注意報",
    "16": "波浪注意報",
    "18": "洪水注意報",
    "19": "高潮注意報",
    "20": "濃霧注意報",
    "21": "乾燥注意報",
    "29": "土砂災害注意報",
    "33": "大雨特別警報",
    "35": "暴風特別警報",
    "38": "高潮特別警報",
    "39": "土砂災害特別警報",
    "43": "大雨危険警報",
    "48": "高潮危険警報",
    "49": "土砂災害危険警報",
}
_LEVELS = {
    code: f"レベル{level}"
    for level, codes in {
        "２": ("10", "29", "19"),
        "３": ("03", "09", "08"),
        "４": ("43", "49", "48"),
        "５": ("33", "39", "38"),
    }.items()
    for code in codes
}
_OLDER = ("VPWW50", "VPWW53", "VPWW54")
_NAMED = re.compile(r"<Kind>(<Name>[^<]*</Name><Code>[^<]*</Code>)<Status>([^<]*)</Status>")
_CONDITION = re.compile(r"</Status>(<Condition>[^<]*</Condition>)")
_SENT = "2024-07-01T03:00:00Z"


def kind(text, *, r06=False, issued=None, extra=""):
    """The XML of a Kind, from `code[:status[:condition]]`."""
    if text.startswith("<"):
        return text
    code, status, condition = [*text.split(":"), "", ""][:3]
    name = (_LEVELS.get(code, "") if r06 else "") + NAMES.get(code, "新しい警報")
    return (
        f"<Kind><Name>{name}</Name><Code>{code}</Code><Status>{status or '発表'}</Status>"
        + (f"<Condition>{condition}</Condition>" if condition else "")
        + (f'<DateTime type="発表時刻">{issued}</DateTime>' if issued else "")
        + f"{extra}</Kind>"
    )


def _layer(layer, areas, *, quiet=None, **options):
    since = f'<DateTime type="発表時刻">{quiet}</DateTime>' if quiet else ""
    nothing = f"<Kind><Status>発表警報・注意報はなし</Status>{since}</Kind>"
    items = (
        f"<Item>{''.join(kind(each, **options) for each in kinds) or nothing}"
        f"<Area><Name>{_name(code)}</Name><Code>{code}</Code></Area>"
        + ("<ChangeStatus>警報・注意報種別に変化有</ChangeStatus>" if kinds else "")
        + "</Item>\n"
        for code, kinds in areas.items()
    )
    return f'<Warning type="気象警報・注意報（{layer}）">{"".join(items)}</Warning>'


def _name(code):
    return MUNICIPALITIES[code].name if code in MUNICIPALITIES else f"区域{code}"


def _gathered(areas, wider):
    gathered = {}
    for code, kinds in areas.items():
        if area := wider(code):
            gathered.setdefault(area, {}).update(dict.fromkeys(kinds))
    return gathered


def _body(areas, **options):
    def part(field):
        return lambda code: getattr(MUNICIPALITIES.get(code), field, None)

    return (
        _layer("府県予報区等", _gathered(areas, office_area), **options)
        + _layer("一次細分区域等", _gathered(areas, part("subdivision")), **options)
        + _layer("市町村等をまとめた地域等", _gathered(areas, part("district")), **options)
        + _layer("市町村等", areas, **options)
    )


def _headline(areas, *, r06):
    """The headline's list of municipalities; none if a Kind is too odd to be repeated there."""
    items = []
    for code, kinds in areas.items():
        listed = ""
        for xml in (kind(each, r06=r06) for each in kinds):
            if not (named := _NAMED.match(xml)):
                return ""
            if named[2] != "解除":
                listed += f"<Kind>{named[1]}{''.join(_CONDITION.findall(xml))}</Kind>"
        if kinds:
            items.append(
                f"<Item>{listed or '<Kind><Name>解除</Name><Code>00</Code></Kind>'}<Areas><Area>"
                f"<Name>{_name(code)}</Name><Code>{code}</Code></Area></Areas></Item>"
            )
    layer = "気象警報・注意報（市町村等）"
    return f'<Information type="{layer}">{"".join(items)}</Information>' if items else ""


def warning_telegram(code, areas, *, extra="", **envelope):
    """The XML of a VPWW telegram. `extra` is more of the Body; the rest is as for `telegram`."""
    envelope.setdefault("information", _headline(areas, r06=code not in _OLDER))
    if code == "VPWW50":
        envelope.setdefault("headline", "警戒してください。")
    return telegram(code, _body(areas, r06=code not in _OLDER) + extra, **envelope)


def warning_event(code, areas, **envelope):
    return jmacore.decode(warning_telegram(code, areas, **envelope), code=code)


def summary_telegram(areas=None, *, national=True, issued=None, quiet=None, sent=_SENT, **envelope):
    """The XML of a VPWS50, with every other municipality of Japan quiet if `national`.

    `issued` is the time of issue that its kinds carry: the summary's own unless given.
    `quiet` is that of its quiet areas, which are otherwise undated.
    """
    everywhere = {code: [] for code in sorted(WARNING_AREAS)} if national else {}
    issued = issued or datetime.fromisoformat(sent).astimezone(JST).replace(second=0).isoformat()
    body = _body(everywhere | (areas or {}), r06=True, issued=issued, quiet=quiet)
    envelope.setdefault("information", _headline(areas or {}, r06=True))
    return telegram("VPWS50", body, sent=sent, **envelope)


def summary_event(areas=None, **options):
    return jmacore.decode(summary_telegram(areas, **options), code="VPWS50")


def stormy_day(issued="2024-07-01T11:00:00+09:00"):
    """Areas for a summary of some megabytes: three kinds in force in every municipality."""

    def graded(code, hazard, name, grade):
        outlook = (
            f"<Property><Type>{hazard}</Type><SignificancyPart><Base>"
            f'<Significancy type="{hazard}"><Name>{name}</Name><Code>{grade}</Code></Significancy>'
            "</Base></SignificancyPart></Property>"
        )
        return kind(f"{code}:継続", r06=True, issued=issued, extra=outlook)

    kinds = [
        graded("10", "大雨浸水危険度", "警戒レベル２", "21"),
        graded("14", "雷危険度", "注意報級", "20"),
        graded("15", "風危険度", "注意報級", "20"),
    ]
    return dict.fromkeys(sorted(WARNING_AREAS), kinds)


def _series(start, hours, count, items):
    first = datetime.fromisoformat(start)
    defines = "".join(
        f'<TimeDefine timeId="{n + 1}"><DateTime>'
        f"{(first + timedelta(hours=hours * n)).isoformat()}"
        f"</DateTime><Duration>PT{hours}H</Duration></TimeDefine>"
        for n in range(count)
    )
    items = "".join(
        f"<Item><Kind><Property>{content}</Property></Kind>"
        f"<Area><Name>{_name(area)}</Name><Code>{area}</Code></Area></Item>"
        for area, content in items.items()
    )
    series = f"<TimeSeriesInfo><TimeDefines>{defines}</TimeDefines>{items}</TimeSeriesInfo>"
    return f"<MeteorologicalInfos>{series}</MeteorologicalInfos>"


def grade_series(areas, hazard, grades, start):
    """A time series for VPWW54 or VPWP50: one 危険度 code for every three hours."""
    values = "".join(
        f'<Significancy type="{hazard}" refID="{n}"><Code>{grade}</Code></Significancy>'
        for n, grade in enumerate(grades, 1)
    )
    content = f"<Type>{hazard}</Type><SignificancyPart><Base>{values}</Base></SignificancyPart>"
    return _series(start, 3, len(grades), dict.fromkeys(areas, content))


def likelihood_series(area, phenomenon, ranks, start):
    """The Body of a VPFD60, VPFD61 or VPFW60: one rank for each day, with "" for the quiet one."""
    values = "".join(
        f'<jmx_eb:PossibilityRankOfWarning refID="{n}" condition="{"" if rank else "値なし"}">'
        f"{rank}</jmx_eb:PossibilityRankOfWarning>"
        for n, rank in enumerate(ranks, 1)
    )
    content = (
        f"<Type>{phenomenon}の警報級の可能性</Type>"
        f"<PossibilityRankOfWarningPart>{values}</PossibilityRankOfWarningPart>"
    )
    return _series(start, 24, len(ranks), {area: content})
