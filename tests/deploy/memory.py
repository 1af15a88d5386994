"""Each container's memory, idle and at its peak over a folder of telegrams, on Linux.

python -m tests.deploy.memory FOLDER
"""

import re
import sys
import tempfile
from pathlib import Path

from tests.deploy.local_chart import LocalChart
from tests.support.waiting import wait_for

VALUES = {"common": {"env": {"JMABUS_CLOCK": "telegram"}}, "teams": {"a": {"consumers": ["a"]}}}


def mebibytes(container, field):
    status = Path(f"/proc/{container.process.pid}/status").read_text()
    return int(re.search(rf"{field}:\s+(\d+)", status)[1]) // 1024


def main(telegrams):
    with tempfile.TemporaryDirectory() as folder, LocalChart(Path(folder), VALUES) as chart:
        names = [*chart.servers, *chart.services]
        chart.start(*names)
        idle = {name: mebibytes(chart[name], "VmRSS") for name in names}
        for path in sorted(Path(telegrams).rglob("*.xml")):
            last = chart.push(path.read_bytes())
        chart.wait_for_outcomes(last, "decoded")

        def settled():
            lanes = chart["api"].get("/v1/status").json()["lanes"]
            return not any(lane["backlog"] for lane in lanes.values())

        wait_for(settled, "the lanes to settle", 900)
        chart["api"].get("/v1/warnings")
        print("| Container | Idle, MiB | Peak, MiB |\n|---|---|---|")
        for name in names:
            print(f"| {name} | {idle[name]} | {mebibytes(chart[name], 'VmHWM')} |")


if __name__ == "__main__":
    main(sys.argv[1])
