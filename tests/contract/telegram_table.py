"""The table of docs/telegrams.md. `python -m tests.contract.telegram_table` writes it anew."""

import re
from pathlib import Path

from jmacore import catalog
from jmacore.events import event_class
from jmacore.text import TextEvent

PAGE = Path(__file__).parents[2] / "docs" / "telegrams.md"
UNSAMPLED = {
    "VPWS50": "manual",
    "VXSE47": "manual",
    "VPBS51": "manual",
    "VPFI50": "its siblings' format",
    "VFVO70": "schema",
    "東海地震予知情報": "schema",
    "東海地震観測情報": "schema",
    **dict.fromkeys(("VPZW50", "VPCW50", "VPCT50", "VPSG50", "VPZS50"), ""),
}
"""The families of which the corpus has no telegram, with what each was built from."""
_TABLE = re.compile(r"(?<=<!-- table -->\n).*(?=<!-- end of table -->)", re.DOTALL)


def name_of(family):
    return family.codes[0] if family.codes else family.titles[0]


def page():
    rows = ["| Code | Title | Event type | Subject | Notes |", "|---|---|---|---|---|"]
    rows += map(_row, catalog.FAMILIES)
    unknown = catalog.UNKNOWN_TYPE
    rows.append(
        f"| any other | | `{unknown}` | `jma.event.{unknown}.all` | envelope and headline |"
    )
    return _TABLE.sub("\n".join(rows) + "\n", PAGE.read_text("utf-8"))


def _row(family):
    codes, type_ = family.codes, family.event_type
    code = f"{codes[1]}-{codes[-1][4:]}" if len(codes) > 1 else "".join(codes) or "not known"
    notes = ["retired"] * family.retired + ["text"] * issubclass(event_class(type_), TextEvent)
    if (source := UNSAMPLED.get(name_of(family))) is not None:
        notes.append(f"no sample: from {source}" if source else "no sample")
    title, subject = "、".join(family.titles), f"jma.event.{type_}.*"
    return f"| {code} | {title} | `{type_}` | `{subject}` | {', '.join(notes)} |"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
