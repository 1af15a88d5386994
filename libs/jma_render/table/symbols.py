"""The table's symbols, from JMA's technical information No. 372."""

from jmacore.weather.warning_areas import AreaWarning, WeatherWarningStatus

UNREAD = "?"
UPGRADE = "↑"
CHANGED = "*"

LEGEND = {
    "●": "発表",
    "○": "継続",
    "▼": "警報から注意報",
    "解": "解除",
    "■": "特別警報発表",
    "□": "特別警報継続",
    "◇": "特別警報から警報",
    "▽": "特別警報から注意報",
    UPGRADE: "警報に切り替える可能性が高い",
    CHANGED: "内容に変化あり",
}
# JMA has no symbols for 危険警報, which is newer. Its own columns take the nearest ones.
DANGER_LEGEND = {
    "▼": "危険警報・警報から切り下げ",
    "◇": "特別警報から危険警報・警報",
}
UNREAD_LEGEND = {UNREAD: "読み取れない（発表中として扱う）"}


def symbol_of(warning: AreaWarning) -> str:
    match warning.status:
        case WeatherWarningStatus.ISSUED:
            return "■" if warning.emergency else "●"
        case WeatherWarningStatus.CONTINUED:
            return "□" if warning.emergency else "○"
        case WeatherWarningStatus.LIFTED:
            return "解"
        case WeatherWarningStatus.LOWERED:
            change = warning.status_text or ""
            if not change.startswith("特別警報から"):
                return "▼"
            return "▽" if change.endswith("注意報") else "◇"
    return UNREAD
