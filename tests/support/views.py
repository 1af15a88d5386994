"""Run a view's pure fold, with no bus."""

import random
from datetime import datetime

import msgspec

from jma_projector.view import entries_at, fold

ORDERS = 50


def project(view, events, now=None):
    """The view's entries after these events, at `now` or else at the newest one's time."""
    if isinstance(now, str):
        now = datetime.fromisoformat(now)
    now = now or max(event.telegram.sent_at for event in events)
    entries = {}
    for partition, ledger in fold(view, events).items():
        stored = msgspec.json.decode(msgspec.json.encode(ledger), type=view.ledger_type)
        found = entries_at(view, partition, stored, now)
        assert not found.keys() & entries.keys(), "an entry belongs to two partitions"
        entries |= found
    return entries


def differences(view, earlier, event):
    """What `event` announces after the `earlier` ones, by key."""
    events = [*earlier, event]
    now = max(each.telegram.sent_at for each in events)
    old, found = fold(view, earlier), {}
    for partition, ledger in fold(view, events).items():
        before = entries_at(view, partition, old[partition], now) if partition in old else {}
        after = entries_at(view, partition, ledger, now)
        for key in before.keys() | after.keys():
            if before.get(key) != after.get(key):
                told = view.differences(key, before.get(key), after.get(key), ledger)
                if told or key in before:
                    found[key] = told
    return found


def assert_order_does_not_matter(view, events, *, orders=ORDERS, seed=0):
    """Ledgers and unexpired entries alike, so that two empty views cannot pass for equal."""
    parts = [view.split(event) for event in events]

    def outcome(sequence):
        ledgers = {}
        for part in sequence:
            for name, ledger in part.items():
                ledgers[name] = view.merge(ledgers[name], ledger) if name in ledgers else ledger
        return ledgers, {name: dict(view.entries(name, ledger)) for name, ledger in ledgers.items()}

    expected = outcome(parts)
    assert expected[0], "these events do not reach the view"
    chance = random.Random(seed)
    for _ in range(orders):
        shuffled = parts + chance.choices(parts, k=chance.randint(0, len(parts)))
        chance.shuffle(shuffled)
        assert outcome(shuffled) == expected
