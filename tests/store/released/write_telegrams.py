"""Run under the first release, with its own builders: telegrams for every view, into two folders.

Those in `later` are the same a minute on, so that each stored ledger is read and merged again.
"""

import sys
from pathlib import Path

import jmacore
from tests.support import forecasts, hazard_telegrams, marine, seismic, typhoons, volcanoes
from tests.support.warnings import grade_series, warning_telegram

TOWN = "1310100"


def built(minute):
    sent = {"sent": f"2024-07-01T03:{minute:02}:00Z"}
    series = grade_series([TOWN], "大雨浸水危険度", ["21", "31"], "2024-07-01T12:00:00+09:00")
    decode, jmacore.decode = jmacore.decode, lambda xml, **_: xml
    try:
        return {
            "VPWW55": warning_telegram("VPWW55", {TOWN: ["03"]}, **sent),
            "VPWP50": seismic.telegram("VPWP50", series, **sent),
            "VXKO70": hazard_telegrams.flood("40", minute),
            "VXWW50": hazard_telegrams.landslide({"1420600": "発表"}, minute),
            "VPHW50": hazard_telegrams.tornado("130010", minute),
            "VTSE41": seismic.tsunami_warning({"210": "warning"}, **sent),
            "VXSE53": seismic.quake_report({"220": "4"}, **sent),
            "VXSE43": seismic.early_warning({"220": "6-"}, warned=["220"], code="VXSE43", **sent),
            "VFVO50": volcanoes.warning(minute, "13"),
            "VPTW60": typhoons.event(3, typhoons.track_body(3), late=minute),
            "VPCU51": marine.regional(3, ("3010", "20"), **sent),
            "VPFD51": forecasts.daily(**sent),
        }
    finally:
        jmacore.decode = decode


for minute, name in enumerate(("first", "later")):
    folder = Path(sys.argv[1], name)
    folder.mkdir(parents=True)
    for code, xml in built(minute).items():
        for own in (b"2026-07-01", b"2024-08-01"):
            xml = xml.replace(own, b"2024-07-01")
        (folder / f"{code}.xml").write_bytes(xml)
