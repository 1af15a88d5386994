"""Part the chart's containers while warnings flow, then show that nothing was lost or doubled.

python -m tests.partitions --faults 17 --seed 1 --restart --upgrade
"""

import argparse
import shutil
import statistics
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from tests.containers.engine import build_image, image_of_commit
from tests.partitions.run import run

FIRST_RELEASE = "d6a3015"


def summary(report):
    times = defaultdict(list)
    for result in report.results:
        for name, seconds in result.seconds.items():
            times[result.kind, name].append(seconds)
    for (kind, name), each in sorted(times.items(), key=lambda item: item[0][0]):
        figures = f"median {statistics.median(each):4.1f} s, longest {max(each):4.1f} s"
        yield f"  {kind:24}{name:10}{len(each):3} times, {figures}"
    yield f"  the services' moves: {dict(report.moves)}"
    yield f"  load: {min(report.loads):.1f} to {max(report.loads):.1f}"
    yield (
        f"  {report.telegrams} telegrams accepted, {report.fresh} fresh answers checked, "
        f"{report.doubtful} in doubt, {len(report.failures)} failures"
    )
    yield from (f"  FAILED: {failure}" for failure in report.failures[:20])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--faults", type=int, default=17, help="How many partitions.")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--restart", action="store_true", help="End with a rolling restart.")
    parser.add_argument(
        "--upgrade", action="store_true", help=f"Begin with an upgrade from {FIRST_RELEASE}."
    )
    options = parser.parse_args()
    sys.stdout.reconfigure(line_buffering=True)
    folder = Path(tempfile.mkdtemp(prefix="jmabus-partitions-"))
    print(f"Logs and stores are in {folder}, and are kept if the run fails.")
    report = run(
        folder,
        build_image(),
        faults=options.faults,
        seed=options.seed,
        restart=options.restart,
        old_image=image_of_commit(FIRST_RELEASE) if options.upgrade else None,
    )
    print(*summary(report), sep="\n")
    if report.failures:
        sys.exit(1)
    # The containers' user owns some of it.
    shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    main()
