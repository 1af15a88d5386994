"""Which telegrams may only raise: what they say is added, and lifts or lowers nothing."""

from jmacore.event import Event
from jmacore.problems import ProblemCode
from jmacore.telegram import InfoType

# These put a telegram in its series and its order, and say whether it issues or withdraws.
_PLACING = {"Control/DateTime", "Head/EventID", "Head/InfoType"}
# Without either half, the other has nothing to be checked against.
_HALVES = {"Head", "Body"}


def is_in_doubt(event: Event) -> bool:
    """Whether the telegram contradicts itself, or its place in its series is unsure."""
    return any(
        problem.code is ProblemCode.CONTRADICTION or problem.path in _PLACING | _HALVES
        for problem in event.problems
    )


def is_void(event: Event) -> bool:
    """A cancellation can only take away, so one that cannot be placed does nothing."""
    return event.telegram.info_type is InfoType.CANCEL and any(
        problem.path in _PLACING for problem in event.problems
    )
