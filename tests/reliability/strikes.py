"""The faults of a chaos run. Each strikes while a batch of telegrams is on its way."""

import asyncio
import contextlib
import itertools
import json
import os
import signal
from collections import Counter
from dataclasses import dataclass, field

import httpx

from jma_runtime.pipeline.lanes import LANES
from jmacore import subjects
from jmacore.bus.connection import PASSING_FAULTS
from jmacore.bus.durable import ACK_WAIT_SECONDS
from tests.reliability.outcome import STATE_STREAM, Outcome
from tests.reliability.rig import PATIENCE, REMEMBERING, ROOT, STALE_AFTER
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
    "notifier": (_CHANGE, "$KV.jma_webhooks.>"),
    "nats": (_RAW, _EVENT, _STATE, _CHANGE),
    "leader": (_RAW, _EVENT, _STATE, _CHANGE),
}
_FREEZE_SECONDS = ACK_WAIT_SECONDS + 2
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
    fresh: int = 0
    doubtful: int = 0
    """The reader's answers with no doubt, and with one."""
    calm: Outcome | None = None
    failures: list = field(default_factory=list)


class Striker:
    def __init__(self, rig, http, chance):
        self.report = Report()
        self._rig = rig
        self._http = http
        self._chance = chance
        self._led = itertools.cycle(_LED)
        self._filled = itertools.cycle(_LED[:4])
        self._workers = itertools.cycle(["projector", "decoder", "archiver"])
        self._others = itertools.cycle(["api", "notifier", "receiver"])

    async def strike(self, kind, batch):
        """Gives a line on what happened."""
        special = {
            "frozen worker": self._freeze_worker,
            "frozen service": self._freeze_service,
            "frozen server": self._freeze_server,
            "full store": self._fill_store,
            "rebuild": self._rebuild,
        }
        strike = special[kind](batch) if kind in special else self._kill(kind, batch)
        whom, in_flight = await strike
        await self._rig.whole()
        self.report.struck[kind] += 1
        self.report.in_flight[kind] += in_flight
        return f"{kind}{f' ({whom})' if whom else ''} {'in flight' if in_flight else 'idle'}"

    async def _freeze_worker(self, batch):
        """Past its ack wait, while a twin takes over its messages. It then wakes with old ones."""
        kind = next(self._workers)
        victim = self._rig.services[kind].process
        victim.send_signal(signal.SIGSTOP)
        await self._push(batch)
        await self._on_cue(kind, lambda: victim.send_signal(signal.SIGCONT))
        twin = self._rig.process(kind)
        with contextlib.ExitStack() as stack:
            with _frozen(victim):
                twin.start()
                stack.push(twin)
                in_flight = await self._holds_messages(kind)
                await asyncio.sleep(_FREEZE_SECONDS)
                await asyncio.to_thread(twin.wait_until_ready)
            await asyncio.sleep(1)
            await asyncio.to_thread(twin.stop)
        return kind, in_flight

    async def _freeze_service(self, batch):
        kind = next(self._others)
        return kind, await self._freeze(self._rig.services[kind].process, kind, batch)

    async def _freeze_server(self, batch):
        stream, servers = next(self._led), self._rig.servers
        name = next(iter(servers))
        if len(servers) > 1:
            name = await until(lambda: self._rig.leader_of(stream), "a leader", PATIENCE)
        return f"leader of {stream}", await self._freeze(servers[name].process, "nats", batch)

    async def _freeze(self, victim, kind, batch):
        sending = []
        heard = await self._on_cue(kind, lambda: sending.append(self._start_pushing(batch)))
        with _frozen(victim):
            await asyncio.sleep(_FREEZE_SECONDS)
        await sending[0]
        return heard

    async def _fill_store(self, batch):
        stream, js = next(self._filled), self._rig.bus.js

        async def limit(size_of):
            with contextlib.suppress(*PASSING_FAULTS):
                info = await js.stream_info(stream)
                await js.update_stream(info.config.evolve(max_bytes=size_of(info)))
                return info.config.max_bytes

        # With room for what comes meanwhile: NATS meets a limit that is too low by deleting.
        usual = await until(lambda: limit(lambda info: info.state.bytes + 2**18), stream, PATIENCE)
        sending = self._start_pushing(batch)
        await asyncio.sleep(STALE_AFTER + 1)
        await until(lambda: limit(lambda _: usual), stream, PATIENCE)
        await sending
        return stream, bool(batch)

    async def _rebuild(self, batch):
        process = await asyncio.create_subprocess_exec(
            *(*REMEMBERING, "rebuild"),
            env=os.environ | self._rig.env,
            cwd=ROOT,
            stdout=asyncio.subprocess.PIPE,
            stderr=asyncio.subprocess.PIPE,
        )
        _, (_, errors) = await asyncio.gather(self._push(batch), process.communicate())
        if process.returncode:
            self.report.failures.append(f"jmabus rebuild failed: {errors.decode()[-500:]}")
        # The reader's numbered warnings flow all the while.
        return None, True

    async def _on_cue(self, kind, set_off):
        """Calls `set_off`, and returns just after a write that the victim must follow up."""
        cue, delay = self._chance.choice(_CUES[kind]), self._chance.choice([0, 0, 0.001, 0.003])
        heard, nats = asyncio.Event(), self._rig.bus.nats

        async def hear(_):
            heard.set()

        await nats.subscribe(cue, cb=hear, max_msgs=1)
        await nats.flush()
        set_off()
        with contextlib.suppress(TimeoutError):
            await asyncio.wait_for(heard.wait(), 2)
        await asyncio.sleep(delay)
        return heard.is_set()

    def _start_pushing(self, files):
        return asyncio.create_task(self._push(files))

    async def _kill(self, kind, batch):
        """Sends the batch, and kills the victim in the middle of it."""
        rig, report = self._rig, self.report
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
        pushed_again = report.pushed_again
        sending = [await self._start_replay(batch[first:])] if by_command else []

        def set_off():
            if not sending:
                sending.append(self._start_pushing(batch[first:]))
            dam.send_signal(signal.SIGCONT)

        in_flight = await self._on_cue(kind, set_off)
        for victim in victims:
            victim.process.kill()
        for victim in victims:
            victim.kill()
        if kind in ("decoder", "projector", "archiver"):
            in_flight = await self._holds_messages(kind)
        if stream:
            await until(lambda: self._has_new_leader(stream, leader), "an election", PATIENCE)
        for victim in victims:
            victim.start()
        await sending[0]
        if kind == "receiver":
            in_flight = report.pushed_again > pushed_again
        return stream, in_flight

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


@contextlib.contextmanager
def _frozen(process):
    process.send_signal(signal.SIGSTOP)
    try:
        yield
    finally:
        process.send_signal(signal.SIGCONT)
