"""Kill services and NATS servers while telegrams flow, then show that nothing was lost.

python -m tests.reliability.chaos --faults 100 --seed 1
"""

import argparse
import asyncio
import contextlib
import itertools
import json
import os
import random
import shutil
import signal
import sys
import tempfile
import time
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

import httpx

from jma_archiver.service import Archiver
from jma_runtime.pipeline.lanes import LANES
from jma_runtime.pipeline.settling import wait_for_views
from jmacore import subjects
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.catalog import DOMAINS
from tests.reliability.outcome import STATE_STREAM, read_outcome
from tests.reliability.remembering import no_horizon
from tests.reliability.rig import PATIENCE, SERVICES, Rig
from tests.support import corpus
from tests.support.nats_server import LocalServer
from tests.support.pipeline import pipeline
from tests.support.processes import JMABUS, TOKEN
from tests.support.waiting import until

_RAW, _EVENT, _CHANGE = "jma.raw.*", "jma.event.>", "jma.change.>"
_SEEN, _STATE = "$KV.jma_seen.>", "$KV.jma_state.>"
# A fault lands on hearing one of these: between a write and the step that must follow it.
_CUES = {
    "receiver": (_SEEN, _RAW),
    "decoder": (_EVENT,),
    "projector": (_STATE, _CHANGE),
    "archiver": ("$JS.ACK.JMA_RAW.archiver.>",),
    "api": (_CHANGE,),
    "nats": (_RAW, _EVENT, _STATE, _CHANGE),
    "leader": (_RAW, _EVENT, _STATE, _CHANGE),
}
_LED = (
    subjects.RAW_STREAM,
    STATE_STREAM,
    subjects.CHANGE_STREAM,
    subjects.EVENT_STREAM,
    "KV_jma_seen",
)


@dataclass
class Report:
    struck: Counter = field(default_factory=Counter)
    in_flight: Counter = field(default_factory=Counter)
    """The faults that found a telegram on its way through the victim."""
    accepted: set = field(default_factory=set)
    pushed_again: int = 0
    changes: int = 0
    failures: list = field(default_factory=list)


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


async def chaos_run(folder, files, calm, *, faults, seed, replicas=1, log=lambda line: None):
    async with (
        Rig(folder, replicas) as rig,
        httpx.AsyncClient(trust_env=False, verify=False, timeout=60) as http,
    ):
        run = _Run(rig, http, random.Random(seed))
        kinds = [*SERVICES, "nats"] if replicas == 1 else ["leader", *SERVICES, "leader", "nats"]
        for number, kind in zip(range(faults), itertools.cycle(kinds)):
            batch = files[len(files) * number // faults : len(files) * (number + 1) // faults]
            started = time.monotonic()
            told = await run.strike(kind, batch)
            log(f"{number + 1:3}/{faults} {told}, whole after {time.monotonic() - started:.1f} s")
        await wait_for_views(rig.bus, DOMAINS, PATIENCE)
        await rig.whole()
        http.base_url = rig.services["api"].url
        outcome = await read_outcome(rig.bus, http, rig.archive)
    report = run.report
    report.changes = sum(map(len, outcome.revisions.values()))
    report.failures += outcome.faults(report.accepted) + outcome.differences(calm)
    if report.accepted != set(calm.raw):
        report.failures.append("the receiver accepted other telegrams than in the calm run")
    return report


class _Run:
    def __init__(self, rig, http, chance):
        self.report = Report()
        self._rig = rig
        self._http = http
        self._chance = chance
        self._led = itertools.cycle(_LED)

    async def strike(self, kind, batch):
        """Sends the batch, and kills the victim in the middle of it."""
        rig, report = self._rig, self.report
        cue, delay = self._chance.choice(_CUES[kind]), self._chance.choice([0, 0, 0.001, 0.003])
        stream = next(self._led) if kind == "leader" else None
        if stream:
            leader = await until(lambda: rig.leader_of(stream), "a leader", PATIENCE)
            victims = [rig.servers[leader]]
        else:
            victims = list(rig.servers.values()) if kind == "nats" else [rig.services[kind]]
        # Work piles up behind a frozen worker, so that there is some left when the cue comes.
        dam = rig.services[kind if kind in ("projector", "archiver") else "decoder"].process
        first = {"receiver": 0, "nats": len(batch) // 2, "leader": len(batch) // 2}.get(kind)
        first = len(batch) if first is None else first
        dam.send_signal(signal.SIGSTOP)
        await self._push(batch[:first])
        by_command = kind in ("nats", "leader") and report.struck[kind] % 2 == 1
        pushed_again, heard = report.pushed_again, asyncio.Event()
        if by_command:
            sending = await self._start_replay(batch[first:])

        async def hear(_):
            heard.set()

        subscription = await rig.bus.nats.subscribe(cue, cb=hear)
        await rig.bus.nats.flush()
        if not by_command:
            sending = asyncio.create_task(self._push(batch[first:]))
        dam.send_signal(signal.SIGCONT)
        # A batch of drills or of expired telegrams gives no cue.
        with contextlib.suppress(TimeoutError):
            await asyncio.wait_for(heard.wait(), 2)
        await asyncio.sleep(delay)
        for victim in victims:
            victim.process.kill()
        for victim in victims:
            victim.kill()
        in_flight = heard.is_set()
        if kind in ("decoder", "projector", "archiver"):
            in_flight = await self._holds_messages(kind)
        await subscription.unsubscribe()
        if stream:
            await until(lambda: self._has_new_leader(stream, leader), "an election", PATIENCE)
        for victim in victims:
            victim.start()
        await sending
        await rig.whole()
        if kind == "receiver":
            in_flight = report.pushed_again > pushed_again
        report.struck[kind] += 1
        report.in_flight[kind] += in_flight
        return f"{kind}{f' of {stream}' if stream else ''} {'in flight' if in_flight else 'idle'}"

    async def _has_new_leader(self, stream, old):
        return await self._rig.leader_of(stream) not in (None, "", old)

    async def _holds_messages(self, stage):
        for lane in LANES:
            with contextlib.suppress(*PASSING_FAULTS):
                if lane.stage == stage:
                    info = await self._rig.bus.js.consumer_info(lane.stream, lane.consumer)
                    if info.num_ack_pending:
                        return True
        return False

    async def _push(self, files):
        """As a sender must: again after anything but a 202."""
        url = self._rig.services["receiver"].url + "/v1/ingest"

        async def is_accepted(file):
            with contextlib.suppress(httpx.TransportError):
                response = await self._http.post(
                    url,
                    content=file.read_bytes(),
                    params={"name": file.name},
                    headers={"Authorization": f"Bearer {TOKEN}"},
                )
                assert response.status_code in (202, 503), response.text
                if response.status_code == 202:
                    self.report.accepted.add(response.json()["id"])
                    return True
            return False

        for file in files:
            if not await is_accepted(file):
                self.report.pushed_again += 1
                await until(lambda file=file: is_accepted(file), file.name, PATIENCE)

    async def _start_replay(self, files):
        """Returns once `jmabus replay` has sent its first file. It must outlast the fault."""
        process = await asyncio.create_subprocess_exec(
            *(*JMABUS, "replay", "--wait", "--patience", str(PATIENCE), *files),
            env=os.environ | self._rig.env,
            stdout=asyncio.subprocess.PIPE,
            stderr=asyncio.subprocess.PIPE,
        )
        first = await process.stdout.readline()

        async def finish():
            rest, errors = await process.communicate()
            self.report.accepted |= {json.loads(line)["id"] for line in (first + rest).splitlines()}
            if process.returncode:
                self.report.failures.append(f"jmabus replay failed: {errors.decode()[-500:]}")

        return asyncio.create_task(finish())


def shuffled(files, seed):
    """So that every batch has work for every stage."""
    return random.Random(seed).sample(files, len(files))


async def _main(folder, faults, seed, setups):
    files = shuffled(corpus.paths("official/*"), seed)
    calm = await calm_run(folder / "calm", files)
    print(
        f"Calm run: {len(files)} files, {len(calm.raw)} telegrams, {len(calm.ledgers)} ledgers, "
        f"{len(calm.entries)} entries."
    )
    failures = []
    for number, replicas in enumerate(setups):
        share = len(range(number, faults, len(setups)))
        if not share:
            continue
        print(f"{share} faults on {replicas} server(s), seed {seed}:")
        report = await chaos_run(
            folder / f"replicas-{replicas}",
            files,
            calm,
            faults=share,
            seed=seed,
            replicas=replicas,
            log=print,
        )
        for kind, count in report.struck.items():
            print(f"  {kind}: {count} killed, {report.in_flight[kind]} with work in flight")
        print(
            f"  {len(report.accepted)} telegrams accepted, {report.pushed_again} pushed again, "
            f"{report.changes} changes, {len(report.failures)} failures"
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
