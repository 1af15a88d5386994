"""The line that routed a kana-kanji bulletin, such as `ｹｲﾎｳ13 ﾜｶﾔﾏ`.

The kinds are those of sections 4 and 6 of JMA's technical information No. 372.
"""

from jma_render import marks
from jma_render.errors import FormError
from jma_render.wording import phrase
from jmacore.event import Event
from jmacore.telegram import InfoType
from jmacore.weather.emergency_notice import EmergencyNotice
from jmacore.weather.warning import WeatherWarning
from jmacore.weather.warning_areas import WeatherWarningStatus
from jmacore.weather.warning_kinds import OLDER_CODES, WeatherClass

# The XML has no address. These are the ones that JMA's text bulletins show (出典：気象庁).
_ADDRESSES = {
    "気象庁": "ｷｼﾖｳ",
    "気象庁本庁": "ｷｼﾖｳ",
    "気象庁予報部": "ｷｼﾖｳ",
    "札幌管区気象台": "ｻﾂﾎﾟﾛ",
    "仙台管区気象台": "ｾﾝﾀﾞｲ",
    "静岡地方気象台": "ｼｽﾞｵｶ",
    "名古屋地方気象台": "ﾅｺﾞﾔ",
    "京都地方気象台": "ｷﾖｳﾄ",
    "大阪管区気象台": "ｵｵｻｶ",
    "奈良地方気象台": "ﾅﾗ",
    "和歌山地方気象台": "ﾜｶﾔﾏ",
    "広島地方気象台": "ﾋﾛｼﾏ",
    "下関地方気象台": "ｼﾓﾉｾｷ",
    "福岡管区気象台": "ﾌｸｵｶ",
    "長崎地方気象台": "ﾅｶﾞｻｷ",
    "鹿児島地方気象台": "ｶｺﾞｼﾏ",
    "沖縄気象台": "ﾅﾊ",
}


def routing_header(event: Event) -> str:
    telegram = event.telegram
    correction = "ﾃｲｾｲ" if telegram.info_type is InfoType.CORRECTION else None
    return " ".join(phrase(_kind(event), _ADDRESSES.get(telegram.office or ""), correction).split())


def _kind(event: Event) -> str:
    if marks.is_cancelled(event):
        raise FormError("a cancellation has no routing header")
    if isinstance(event, EmergencyNotice):
        return "ﾄｸｹｲﾎｳﾁ1" if event.emergency else "ﾄｸｹｲﾄｸﾎｳﾁ1"
    code = event.telegram.code
    if not (isinstance(event, WeatherWarning) and code in OLDER_CODES):
        raise FormError(f"a routing header needs VPWW50, 53, 54 or VPNO50, and this is {code}")
    areas = [*event.forecast_areas, *event.municipalities, *event.other_areas]
    warnings = [warning for area in areas for warning in area.warnings]
    grave = [each for each in warnings if each.class_ is not WeatherClass.ADVISORY]
    # What cannot be read may be a warning.
    if not (areas and all(area.complete for area in areas)) or any(w.in_force for w in grave):
        return "ｹｲﾎｳ11" if code == "VPWW50" else "ｹｲﾎｳ13"
    lowered = any(each.status is WeatherWarningStatus.LOWERED for each in warnings)
    return "ｹｲﾎｳﾄｸ11" if grave or lowered else "ﾁﾕｳｲﾎｳ11"
