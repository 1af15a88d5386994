"""Strike services and NATS servers while telegrams flow. Nothing may be lost or falsely clear.

python -m tests.reliability.chaos --faults 100 --seed 1
"""

import argparse
import asyncio
import itertools
import os
import random
import shutil
import sys
import tempfile
import time
from pathlib import Path

import httpx

from jma_archiver.service import Archiver
from jma_runtime.pipeline.settling import wait_for_views
from jmacore.catalog import DOMAINS
from tests.reliability.hook import Hook
from tests.reliability.outcome import read_outcome
from tests.reliability.reader import Reader
from tests.reliability.remembering import no_horizon
from tests.reliability.rig import PATIENCE, SERVICES, STALE_AFTER, Rig
from tests.reliability.storm import as_files
from tests.reliability.strikes import Striker
from tests.reliability.tally import Tally
from tests.support import corpus
from tests.support.nats_server import LocalServer
from tests.support.pipeline import pipeline


async def calm_run(folder, files):
    """The outcome that every other run must equal."""

    def archiver(bus):
        return [Archiver(bus, folder / "archive")]

    with LocalServer(folder) as server, no_horizon():
        async with pipeline(server.url, more=archiver) as calm:
            accepted = set()
            for file in files:
                (receipt,) = await calm.offer(file.read_bytes(), name=file.name)
                accepted.add(receipt.telegram.id)
            await calm.settle()
            outcome = await read_outcome(calm.bus, calm.http, folder / "archive")
    assert not outcome.faults(accepted), outcome.faults(accepted)
    return outcome


def kinds_of_fault(replicas):
    kills = [*SERVICES, "nats"] if replicas == 1 else ["leader", *SERVICES, "leader", "nats"]
    return [
        *kills,
        "notifier",
        "frozen worker",
        "full store",
        "frozen server",
        "rebuild",
        "frozen service",
    ]


async def chaos_run(folder, files, *, faults, seed, replicas=1, kinds=None, log=lambda line: None):
    async with (
        Hook() as hook,
        Rig(folder, replicas, hook.settings(folder)) as rig,
        httpx.AsyncClient(trust_env=False, verify=False, timeout=60) as http,
        Tally(rig.bus).counting() as tally,
    ):
        striker = Striker(rig, http, random.Random(seed))
        reader = Reader([rig.services["receiver"].url], [rig.services["api"].url], STALE_AFTER)
        turns = itertools.islice(itertools.cycle(kinds or kinds_of_fault(replicas)), faults)
        async with reader.reading(PATIENCE):
            for number, kind in enumerate(turns):
                batch = files[len(files) * number // faults : len(files) * (number + 1) // faults]
                started = time.monotonic()
                if kind == "full store":
                    await tally.catch_up()
                told = await striker.strike(kind, batch)
                log(f"{number + 1:3}/{faults} {told}, whole in {time.monotonic() - started:.1f} s")
        await wait_for_views(rig.bus, DOMAINS, PATIENCE)
        await rig.whole()
        http.base_url = rig.services["api"].url
        outcome = await tally.completed(await read_outcome(rig.bus, http, rig.archive))
        untold = await hook.faults(http, PATIENCE)
        gaps = (await http.get("/v1/status")).json()["gaps"]
    numbered = as_files(folder / "numbered", [(f"{id}.xml", x) for id, x in reader.sent.items()])
    report = striker.report
    report.calm = calm = await calm_run(folder / "calm", [*files, *numbered])
    report.changes = sum(map(len, outcome.revisions.values()))
    report.fresh, report.doubtful = reader.fresh, reader.doubtful
    accepted = report.accepted | reader.sent.keys()
    report.failures += outcome.faults(accepted) + outcome.differences(calm)
    report.failures += [
        *reader.false_all_clears,
        *untold,
        *(f"a gap is open: {gap}" for gap in gaps),
    ]
    if accepted != set(calm.raw):
        report.failures.append("the receiver accepted other telegrams than in the calm run")
    return report


def shuffled(files, seed):
    """So that every batch has work for every stage."""
    return random.Random(seed).sample(files, len(files))


async def _main(folder, faults, seed, setups):
    files = shuffled(corpus.paths("official/*"), seed)
    failures = []
    for number, replicas in enumerate(setups):
        share = len(range(number, faults, len(setups)))
        if not share:
            continue
        print(f"{share} faults on {replicas} server(s), seed {seed}:")
        report = await chaos_run(
            folder / f"replicas-{replicas}",
            files,
            faults=share,
            seed=seed,
            replicas=replicas,
            log=print,
        )
        for kind, count in report.struck.items():
            print(f"  {kind}: {count} struck, {report.in_flight[kind]} with work in flight")
        print(
            f"  {len(report.accepted)} telegrams accepted, {report.pushed_again} pushed again, "
            f"{len(report.calm.raw) - len(report.accepted)} numbered warnings, "
            f"{len(report.calm.ledgers)} ledgers, {len(report.calm.entries)} entries, "
            f"{report.changes} changes, {report.fresh} fresh answers, "
            f"{report.doubtful} with a doubt, {len(report.failures)} failures"
        )
        for failure in report.failures[:20]:
            print("  FAILED:", failure)
        failures += report.failures
    return failures


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--faults", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--replicas", type=int, choices=(1, 3), help="Else half of the faults go to each."
    )
    options = parser.parse_args()
    if not corpus.AVAILABLE:
        sys.exit(corpus.REASON)
    for name in [name for name in os.environ if name.startswith(("JMABUS_", "OTEL_"))]:
        del os.environ[name]
    sys.stdout.reconfigure(line_buffering=True)
    folder = Path(tempfile.mkdtemp(prefix="jmabus-chaos-"))
    print(f"Logs and stores are in {folder}, and are kept if the run fails.")
    setups = [options.replicas] if options.replicas else [1, 3]
    if asyncio.run(_main(folder, options.faults, options.seed, setups)):
        sys.exit(1)
    shutil.rmtree(folder)


if __name__ == "__main__":
    main()
