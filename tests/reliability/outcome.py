"""All that a run leaves behind, read from the store, the archive and the API."""

import json
import zlib
from collections import Counter, defaultdict
from dataclasses import dataclass

from jma_runtime.pipeline.dead_letters import list_dead_letters
from jmacore import subjects
from jmacore.bus.reader import Reader
from jmacore.document import parse_document
from jmacore.headers import TELEGRAM_ID

STATE_STREAM = "KV_jma_state"
_LISTS = [
    "warnings",
    "areas",
    "tsunami",
    "quakes",
    "eew",
    "volcanoes",
    "typhoons",
    "marine",
    "rivers",
    "landslides",
    "bulletins",
]


@dataclass
class Outcome:
    raw: Counter
    events: Counter
    archived: Counter
    dead: list
    revisions: dict
    entries: dict
    """The last state announced for each key that is in a view."""
    ledgers: dict
    answers: dict

    def faults(self, accepted):
        """What is wrong with this run alone, given the ids that the receiver accepted."""
        found = [f"dead letter: {letter}" for letter in self.dead]
        for stage in ("raw", "events", "archived"):
            counts = getattr(self, stage)
            found += [
                f"{stage}: {counts[each]} of {each}"
                for each in {*accepted, *counts}
                if counts[each] != (each in accepted)
            ]
        return found + [
            f"{key} has revisions {revisions}"
            for key, revisions in self.revisions.items()
            if revisions != list(range(1, len(revisions) + 1))
        ]

    def differences(self, calm):
        found = []
        for part in ("entries", "ledgers", "answers"):
            own, expected = getattr(self, part), getattr(calm, part)
            found += [
                f"{part} differ at {key}: {own.get(key)!s:.300} for {expected.get(key)!s:.300}"
                for key in sorted({*own, *expected})
                if own.get(key) != expected.get(key)
            ]
        return found


async def stored_in(bus, stream, **options):
    async with Reader(bus.nats, stream, **options) as reader:
        return [stored async for stored in reader.backlog()]


async def ids_in(bus, stream):
    held = await stored_in(bus, stream, headers_only=True)
    return Counter(stored.headers.get(TELEGRAM_ID) for stored in held)


def read_record(stored):
    return json.loads(stored.data if stored.data.startswith(b"{") else zlib.decompress(stored.data))


async def read_outcome(bus, http, archive=None):
    revisions, entries = defaultdict(list), {}
    for stored in await stored_in(bus, subjects.CHANGE_STREAM):
        change = json.loads(stored.body)
        revisions[stored.subject].append(change["revision"])
        entries[stored.subject] = change["state"]
    files = archive.rglob("*.xml") if archive else ()
    return Outcome(
        raw=await ids_in(bus, subjects.RAW_STREAM),
        events=await ids_in(bus, subjects.EVENT_STREAM),
        archived=Counter(parse_document(file.read_bytes()).id for file in files),
        dead=await list_dead_letters(bus),
        revisions=revisions,
        entries={subject: state for subject, state in entries.items() if state is not None},
        ledgers={
            stored.subject: read_record(stored)["ledger"]
            for stored in await stored_in(bus, STATE_STREAM)
        },
        answers={
            route: (await http.get(f"/v1/{route}")).raise_for_status().json()["data"]
            for route in (_LISTS if http else ())
        },
    )
