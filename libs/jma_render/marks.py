"""What every form says of a telegram that is not a real, ordinary and fully read one."""

from jmacore.event import Event
from jmacore.problems import ProblemCode
from jmacore.telegram import InfoType, Status, Telegram

CREDIT = "出典：気象庁"

_DRILLS = {
    Status.DRILL: ("訓練", "これは訓練です　DRILL"),
    Status.TEST: ("試験", "これは試験です　TEST"),
    Status.UNKNOWN: ("運用種別不明", "運用種別不明　STATUS UNKNOWN"),
}
_REVISIONS = {
    InfoType.CORRECTION: ("訂正", "先に発表した情報を訂正するものです。"),
    InfoType.CANCEL: ("取消", "先に発表した情報を取り消すものです。解除ではありません。"),
    InfoType.DELAY: ("遅延", "遅れて発表された情報です。"),
    InfoType.UNKNOWN: ("情報形態不明", "発表・訂正・取消の別を読み取れません。"),
}


def drill_banner(telegram: Telegram) -> str | None:
    drill = _DRILLS.get(telegram.status)
    return f"＊＊＊　{drill[1]}　＊＊＊" if drill else None


def tags(telegram: Telegram) -> str:
    """The marks in short, such as 【訓練】【訂正】."""
    marks = (_DRILLS.get(telegram.status), _REVISIONS.get(telegram.info_type))
    return "".join(f"【{mark[0]}】" for mark in marks if mark)


def caveats(event: Event) -> list[str]:
    found = []
    if revision := _REVISIONS.get(event.telegram.info_type):
        found.append(f"【{revision[0]}】{revision[1]}")
    codes = {problem.code for problem in event.problems}
    if ProblemCode.CONTRADICTION in codes:
        found.append("【注意】電文の内容に食い違いがあります。")
    if codes - {ProblemCode.CONTRADICTION}:
        found.append("【注意】電文の一部を読み取れませんでした。")
    return found


def is_cancelled(event: Event) -> bool:
    """A cancellation may repeat the body that it withdraws, which no form shows."""
    return event.telegram.info_type is InfoType.CANCEL
