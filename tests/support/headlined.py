"""Small telegrams that say everything twice, as JMA's do: in the headline and in the body."""

from tests.support import seismic, telegrams, volcanoes
from tests.support.volcanoes import GOTEMBA, HAKONE_TOWN

KANAGAWA, SHIZUOKA = "140000", "220000"


def information(layer, *items):
    """A headline's list. Each item is `(name, code, *areas)`, and each area `(name, code)`."""
    listed = "".join(
        f"<Item><Kind>{_named(name, code)}</Kind><Areas>"
        + "".join(f"<Area>{_named(*area)}</Area>" for area in areas)
        + "</Areas></Item>"
        for name, code, *areas in items
    )
    return f'<Information type="{layer}">{listed}</Information>'


def _named(name, code):
    return f"<Name>{name}</Name>" + (f"<Code>{code}</Code>" if code else "")


def tsunami_warning(coasts=None, **envelope):
    """Headlines a major warning for the group of 771 and 772, and a warning for 210."""
    listed = information(
        "津波予報領域表現",
        ("大津波警報", "52", ("薩南諸島", "793")),
        ("津波警報", "51", ("岩手県", "210")),
    )
    coasts = coasts or {"771": "major-warning", "772": "major-warning", "210": "warning"}
    return seismic.tsunami_warning(coasts, information=listed, **envelope)


def early_warning(regions=None, **envelope):
    areas = [("地域220", "220"), ("地域221", "221")]
    listed = information("緊急地震速報（細分区域）", ("緊急地震速報（警報）", "31", *areas))
    regions = regions or {"220": "6-", "221": "5-"}
    envelope = {"warned": ["220", "221"], **envelope}
    return seismic.early_warning(regions, information=listed, **envelope)


def quake_report(regions=None, **envelope):
    """Headlines 5+ in region 220 and its town 0420500, and 3 in 350 and its town 1310100."""
    listed = information(
        "震源・震度に関する情報（細分区域）",
        ("震度５強", None, ("地域220", "220")),
        ("震度３", None, ("地域350", "350")),
    ) + information(
        "震源・震度に関する情報（市町村等）",
        ("震度５強", None, ("気仙沼市", "0420500")),
        ("震度３", None, ("千代田区", "1310100")),
    )
    regions = regions or {"220": "5+", "350": "3"}
    return seismic.quake_report(regions, information=listed, **envelope)


def volcano_warning(level="15", towns=None, **envelope):
    """Headlines level 5, with an emergency in Hakone and a warning in Gotemba."""
    listed = information(
        "噴火警報・予報（対象火山）", ("レベル５（避難）", "15", ("名315", "315"))
    ) + information(
        "噴火警報・予報（対象市町村等）",
        ("噴火警報", "01", ("名" + HAKONE_TOWN, HAKONE_TOWN)),
        ("火口周辺警報", "02", ("名" + GOTEMBA, GOTEMBA)),
    )
    body = volcanoes.warning_body(level, towns or {HAKONE_TOWN: "01", GOTEMBA: "02"})
    return telegrams.telegram("VFVO50", body, event_id="315", information=listed, **envelope)


def ash_warning(towns=None, prefectures=None, **envelope):
    """Headlines a warning in Hakone and an advisory in Gotemba."""
    listed = information(
        "火山灰警報・注意報（対象市町村等）",
        ("火山灰警報", "02", ("名" + HAKONE_TOWN, HAKONE_TOWN)),
        ("火山灰注意報", "01", ("名" + GOTEMBA, GOTEMBA)),
    )
    body = volcanoes.ash_warning_body(
        towns or {HAKONE_TOWN: "02", GOTEMBA: "01"}, prefectures or {KANAGAWA: "02", SHIZUOKA: "01"}
    )
    return telegrams.telegram("VFVO70", body, information=listed, **envelope)
