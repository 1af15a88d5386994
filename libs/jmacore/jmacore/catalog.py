"""JMA's data type codes: which event each one gives, and how a telegram's code is found."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from jmacore.tables import read_rows

UNKNOWN_CODE = "UNKNOWN"
UNKNOWN_TYPE = "other.telegram"
DOMAINS = (
    "weather",
    "quake",
    "eew",
    "tsunami",
    "volcano",
    "typhoon",
    "marine",
    "forecast",
    "observation",
    "other",
)

_CODE = re.compile(r"[A-Z]{4}(?:[0-9]{2}|ii)")
_CODE_IN_NAME = re.compile(r"(?<![A-Za-z])([A-Za-z]{4})([0-9]{2}|ii)(?![A-Za-z0-9])")


@dataclass(frozen=True, slots=True)
class Family:
    """Telegrams that share a format: one code, a numbered range, or none that is known."""

    codes: tuple[str, ...]
    """The first is the one to use when only the title is known."""
    event_type: str
    retired: bool
    titles: tuple[str, ...]

    @property
    def domain(self) -> str:
        return self.event_type.partition(".")[0]


def expand_codes(pattern: str) -> tuple[str, ...]:
    """`VXKO50-89` as each of its codes, after `VXKOii`, which is how JMA writes the family."""
    first, _, last = pattern.partition("-")
    if not last:
        return (first,) if first else ()
    numbers = range(int(first[4:]), int(last) + 1)
    return (first[:4] + "ii", *(f"{first[:4]}{number:02}" for number in numbers))


def _load() -> Iterable[Family]:
    for pattern, event_type, state, titles in read_rows("catalog.tsv"):
        codes = expand_codes(pattern)
        yield Family(codes, event_type, state == "retired", tuple(titles.split("|")))


FAMILIES = tuple(_load())
_BY_CODE = {code: family for family in FAMILIES for code in family.codes}
_BY_TITLE: dict[str, list[Family]] = {}
for _family in sorted(FAMILIES, key=lambda family: family.retired):
    for _title in _family.titles:
        _BY_TITLE.setdefault(_title, []).append(_family)
_INFO_KINDS = read_rows("info_kinds.tsv", 4)


def is_code(text: str) -> bool:
    return _CODE.fullmatch(text) is not None


def code_in_name(name: str) -> str | None:
    """The code in the last part of a URL or path."""
    for letters, number in _CODE_IN_NAME.findall(re.split(r"[/\\]", name)[-1]):
        code: str = letters.upper() + number
        if code in _BY_CODE or (letters.isupper() and letters.startswith("V")):
            return code
    return None


def resolve_code(
    hints: Iterable[str | None], title: str, *, version: str | None, serial: str | None
) -> str:
    """The first hint that the title does not contradict, else the title's own code."""
    codes = [code for family in _BY_TITLE.get(title, ()) for code in family.codes]
    for hint in hints:
        if hint and is_code(hint) and (not codes or hint in codes):
            return hint
    if "VXSE40" in codes and version == "1.0_0":
        return "VXSE40"
    if "VYSE52" in codes and serial is None:
        return "VYSE52"
    return codes[0] if codes else UNKNOWN_CODE


def code_by_head(info_kind: str | None, version: str | None, heading: str | None) -> str | None:
    """The likeliest code of a telegram whose title is lost, for the types that reach a view."""
    for code, kind, release, word in _INFO_KINDS:
        if kind == info_kind and (version or "").startswith(release) and word in (heading or ""):
            return code
    return None


def event_type(code: str, title: str) -> str:
    """`<domain>.<kind>` for a telegram whose code has been resolved."""
    if families := _BY_TITLE.get(title):
        return next((f for f in families if code in f.codes), families[0]).event_type
    family = _BY_CODE.get(code)
    return family.event_type if family else UNKNOWN_TYPE
