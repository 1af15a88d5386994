"""The kinds of marine warning."""

from jmacore.model import OpenEnum
from jmacore.node import Node
from jmacore.problems import ProblemCode

NO_WARNING = "海上警報なし"


class MarineKind(OpenEnum):
    """`wind`, `gale`, `storm` and `typhoon` are rising classes of one phenomenon. `lifted` and
    `none` are no warnings; `unknown` is one."""

    ICING = "icing"
    FOG = "fog"
    SWELL = "swell"
    WIND = "wind"
    GALE = "gale"
    STORM = "storm"
    TYPHOON = "typhoon"
    LIFTED = "lifted"
    NONE = "none"
    UNKNOWN = "unknown"

    @property
    def is_warning(self) -> bool:
        return self not in (MarineKind.LIFTED, MarineKind.NONE)

    @property
    def phenomenon(self) -> str:
        return "wind" if self in _WINDS else self.value

    @property
    def rank(self) -> int:
        """From 1 for `wind` to 4 for `typhoon`; 0 for the phenomena that have one class."""
        return _WINDS.index(self) + 1 if self in _WINDS else 0


_WINDS = (MarineKind.WIND, MarineKind.GALE, MarineKind.STORM, MarineKind.TYPHOON)
_TABLE = (
    ("00", "海上警報解除", MarineKind.LIFTED),
    ("10", "海上着氷警報", MarineKind.ICING),
    ("11", "海上濃霧警報", MarineKind.FOG),
    ("12", "海上うねり警報", MarineKind.SWELL),
    ("20", "海上風警報", MarineKind.WIND),
    ("21", "海上強風警報", MarineKind.GALE),
    ("22", "海上暴風警報", MarineKind.STORM),
    ("23", "海上台風警報", MarineKind.TYPHOON),
)
KINDS_BY_CODE = {code: kind for code, _, kind in _TABLE}
_BY_NAME = {name: kind for _, name, kind in _TABLE}


def read_marine_kind(node: Node) -> tuple[MarineKind, str | None, str | None]:
    """A Kind's meaning, code and name. A code and a name that disagree give `unknown`."""
    name = node.text("Name", required=True)
    code = node.text("Code", required=name != NO_WARNING)
    if code is None:
        if name == NO_WARNING:
            return MarineKind.NONE, None, name
        return node.lookup(_BY_NAME, name, MarineKind.UNKNOWN, "Name"), None, name
    kind = node.lookup(KINDS_BY_CODE, code, MarineKind.UNKNOWN, "Code")
    if kind is MarineKind.UNKNOWN or name is None or _BY_NAME.get(name) is kind:
        return kind, code, name
    node.report(ProblemCode.UNKNOWN_VALUE, "Name", name)
    # A warning's code outweighs a reworded name; a lift needs both.
    reworded = kind.is_warning and name not in _BY_NAME
    return kind if reworded else MarineKind.UNKNOWN, code, name
