"""How an early warning's estimate has moved since the one before."""

from jmacore.model import Model, OpenEnum
from jmacore.node import Node


class EewShift(OpenEnum):
    STEADY = "steady"
    UP = "up"
    DOWN = "down"
    UNKNOWN = "unknown"


class EewCause(OpenEnum):
    NONE = "none"
    MAGNITUDE = "magnitude"
    EPICENTER = "epicenter"
    MAGNITUDE_AND_EPICENTER = "magnitude-and-epicenter"
    DEPTH = "depth"
    PLUM = "plum"
    UNKNOWN = "unknown"


_SHIFTS = {"0": EewShift.STEADY, "1": EewShift.UP, "2": EewShift.DOWN}
_CAUSES = {
    "0": EewCause.NONE,
    "1": EewCause.MAGNITUDE,
    "2": EewCause.EPICENTER,
    "3": EewCause.MAGNITUDE_AND_EPICENTER,
    "4": EewCause.DEPTH,
    "9": EewCause.PLUM,
}


class EewChange(Model):
    """Whether an estimate has moved, and why."""

    shift: EewShift
    """`up` and `down` are by a whole step or more."""
    shift_code: str | None
    cause: EewCause
    """Which estimate moved. `plum`: shaking nearby took over from the hypocenter."""
    cause_code: str | None


class EewTrend(Model):
    """How the highest values expected differ from the report before, of whichever kind."""

    intensity: EewChange
    long_period_class: EewChange | None


def read_trend(node: Node) -> EewTrend:
    cause = _read_cause(node, "MaxIntChangeReason")
    intensity = EewChange(*_read_shift(node, "MaxIntChange"), *cause)
    if not node.has("MaxLgIntChange"):
        return EewTrend(intensity, None)
    # JMA gives one cause for both, though its schema has room for a second.
    if node.has("MaxLgIntChangeReason"):
        cause = _read_cause(node, "MaxLgIntChangeReason")
    return EewTrend(intensity, EewChange(*_read_shift(node, "MaxLgIntChange"), *cause))


def _read_shift(node: Node, name: str) -> tuple[EewShift, str | None]:
    code = node.text(name, required=True)
    return node.lookup(_SHIFTS, code, EewShift.UNKNOWN, name), code


def _read_cause(node: Node, name: str) -> tuple[EewCause, str | None]:
    code = node.text(name, required=True)
    return node.lookup(_CAUSES, code, EewCause.UNKNOWN, name), code
