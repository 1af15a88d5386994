"""What Control and Head must say of a telegram's series and time, for a view to rely on it."""

import re
from datetime import timedelta

from jmacore import catalog
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.telegram import InfoType, Telegram

# JMA's have 14 digits. A shorter number is one that someone has made up for a test or a drill.
QUAKE_ID = re.compile("[0-9]{1,14}")
_VOLCANO_ID = re.compile("([0-9]{14}_)?[0-9]{3}")
# Only the types that a view keys by their EventID.
_EVENT_IDS = {
    **dict.fromkeys(("eew.warning", "eew.forecast"), QUAKE_ID),
    **dict.fromkeys(("quake.report", "quake.long-period"), QUAKE_ID),
    **dict.fromkeys(("quake.nankai", "quake.subsequent-advisory"), QUAKE_ID),
    **dict.fromkeys(
        ("tsunami.warning", "tsunami.information", "tsunami.offshore"),
        re.compile(r"[0-9]{1,14}(\s+[0-9]{1,14})*"),
    ),
    **dict.fromkeys(("volcano.warning", "volcano.commentary"), _VOLCANO_ID),
    **dict.fromkeys(("volcano.marine-warning", "volcano.ash-forecast"), _VOLCANO_ID),
    **dict.fromkeys(("volcano.eruption-flash", "volcano.observation"), _VOLCANO_ID),
    **dict.fromkeys(("typhoon.track", "typhoon.wind-probability"), re.compile("TC[0-9]{4,6}")),
}
# What a cancellation of these types never holds, since it has only a Text.
_CONTENT = {
    "tsunami.warning": "Tsunami",
    "eew.warning": "Intensity",
    "eew.forecast": "Intensity",
}
# Forecasts leave up to an hour before their official time.
_MOST_AHEAD_OF_ISSUE = timedelta(days=1)
_JAPANESE = re.compile("[ぁ-ヿ一-鿿]")


def check_envelope(telegram: Telegram, event_type: str, report: Node, body: Node) -> None:
    if telegram.title and event_type == catalog.UNKNOWN_TYPE:
        if not _JAPANESE.search(telegram.title):
            report.report(ProblemCode.UNREADABLE, "Control/Title", telegram.title)
    elif telegram.draft_translations is None and (pattern := _EVENT_IDS.get(event_type)):
        if telegram.event_id is None:
            report.report(ProblemCode.MISSING, "Head/EventID")
        elif not pattern.fullmatch(telegram.event_id):
            report.report(ProblemCode.UNREADABLE, "Head/EventID", telegram.event_id)
    if telegram.reported_at - telegram.sent_at > _MOST_AHEAD_OF_ISSUE:
        report.report(ProblemCode.CONTRADICTION, "Control/DateTime", telegram.sent_at.isoformat())
    if telegram.info_type is InfoType.CANCEL and body.has(_CONTENT.get(event_type, "")):
        report.report(ProblemCode.CONTRADICTION, "Head/InfoType", telegram.info_type_text)
