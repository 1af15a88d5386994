"""A seeded stream of telegrams that keep changing the same few entries."""

import random
from datetime import UTC, datetime, timedelta

from tests.support import seismic
from tests.support.warnings import warning_telegram

TOKYO = ("1310100", "1310200", "1310300")
OSAKA = ("2710000", "2720200")


def at(minute):
    time = datetime(2024, 7, 1, 3, tzinfo=UTC) + timedelta(minutes=minute)
    return time.isoformat().replace("+00:00", "Z")


def rain(minute, *kinds, **envelope):
    """A VPWW55 for Chiyoda alone."""
    return warning_telegram("VPWW55", {TOKYO[0]: list(kinds)}, sent=at(minute), **envelope)


def storm(count, seed=0):
    """Pairs of a file name and XML. Every eleventh is a drill."""
    chance = random.Random(seed)

    def warning(code, kinds, **envelope):
        office, areas = chance.choice([("気象庁本庁", TOKYO), ("大阪管区気象台", OSAKA)])
        areas = {area: [chance.choice(kinds)] for area in areas}
        return code, warning_telegram(code, areas, office=office, **envelope)

    def write(number):
        envelope = {"sent": at(number), "status": "訓練" if number % 11 == 10 else "通常"}
        quake = {"event_id": f"2024070112{number // 10:02}00", **envelope}
        regions = {"220": chance.choice(["4", "5+", "6-"])}
        match number % 5:
            case 0:
                return warning("VPWW55", ["10", "03", "43", "03:解除"], **envelope)
            case 1:
                classes = ["advisory", "warning", "major-warning"]
                coasts = {coast: chance.choice(classes) for coast in ("210", "220")}
                return "VTSE41", seismic.tsunami_warning(coasts, **envelope)
            case 2:
                return warning("VPWW58", ["15", "05", "15:解除"], **envelope)
            case 3:
                return "VXSE53", seismic.quake_report(regions, **quake)
            case _:
                return "VXSE45", seismic.early_warning(regions, serial=str(number), **quake)

    written = map(write, range(count))
    return [(f"{number:04}_{code}.xml", xml) for number, (code, xml) in enumerate(written)]


def as_files(folder, telegrams):
    folder.mkdir(parents=True, exist_ok=True)
    for name, xml in telegrams:
        (folder / name).write_bytes(xml)
    return [folder / name for name, _ in telegrams]
