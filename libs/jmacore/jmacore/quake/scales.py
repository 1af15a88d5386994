"""JMA's two scales of shaking."""

from collections.abc import Iterable

from jmacore.model import OpenEnum
from jmacore.node import Node

UNREPORTED_TEXT = "震度５弱以上未入電"


class Intensity(OpenEnum):
    """Seismic intensity (震度). Compare by `rank`: as text, `5+` sorts before `5-`.

    `presumed-5-or-more` is 震度５弱以上未入電: thought to be 5- or more, with no reading received.
    """

    ZERO = "0"
    ONE = "1"
    TWO = "2"
    THREE = "3"
    FOUR = "4"
    PRESUMED_FIVE_OR_MORE = "presumed-5-or-more"
    FIVE_LOWER = "5-"
    FIVE_UPPER = "5+"
    SIX_LOWER = "6-"
    SIX_UPPER = "6+"
    SEVEN = "7"
    UNKNOWN = "unknown"

    @property
    def rank(self) -> int:
        """0 to 9, and -1 for `unknown`. A presumed intensity ranks as 5-."""
        return _RANKS.get(self, -1)


class LongPeriodClass(OpenEnum):
    """Class of long-period ground motion (長周期地震動階級); `0` is below class 1."""

    ZERO = "0"
    ONE = "1"
    TWO = "2"
    THREE = "3"
    FOUR = "4"
    UNKNOWN = "unknown"

    @property
    def rank(self) -> int:
        """0 to 4, and -1 for `unknown`."""
        return -1 if self is LongPeriodClass.UNKNOWN else int(self)


_LABELS = ("0", "1", "2", "3", "4", "5-", "5+", "6-", "6+", "7")
_RANKS = {Intensity(label): rank for rank, label in enumerate(_LABELS)}
_RANKS[Intensity.PRESUMED_FIVE_OR_MORE] = _RANKS[Intensity.FIVE_LOWER]

INTENSITIES = {label: Intensity(label) for label in _LABELS} | {
    UNREPORTED_TEXT: Intensity.PRESUMED_FIVE_OR_MORE,
    "不明": Intensity.UNKNOWN,
}
LONG_PERIOD_CLASSES = {label: LongPeriodClass(label) for label in "01234"} | {
    "不明": LongPeriodClass.UNKNOWN
}


def strongest(intensities: Iterable[Intensity | None]) -> Intensity | None:
    """The highest of those given. A reading of 5- outranks a presumption of it."""
    return max(
        filter(None, intensities),
        key=lambda each: (each.rank, each is not Intensity.PRESUMED_FIVE_OR_MORE),
        default=None,
    )


def read_intensity(parent: Node, name: str, *, required: bool = False) -> Intensity | None:
    text = parent.text(name, required=required)
    return None if text is None else parent.lookup(INTENSITIES, text, Intensity.UNKNOWN, name)


def read_long_period_class(parent: Node, name: str = "") -> LongPeriodClass:
    text = parent.text(name, required=True)
    return parent.lookup(LONG_PERIOD_CLASSES, text, LongPeriodClass.UNKNOWN, name)
