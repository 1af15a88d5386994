"""The promise about damage, checked on any view: a warning is in force or the event has a problem,
and nothing is lifted or lowered without the telegram's word."""

import re
from datetime import timedelta

import jmacore
from jma_projector.view import entries_at, fold


def sent_earlier(xml):
    """The same telegram a minute before: the state that a damaged repeat must not lower."""
    sent = jmacore.decode(xml).telegram.sent_at - timedelta(minutes=1)
    return re.sub(rb"<DateTime>[^<]*", b"<DateTime>" + sent.isoformat().encode(), xml, count=1)


def broken_promises(view, ranks, xml, damages, *, name=None, leaves_no_trace=lambda *_: False):
    """A line for each damage that hides or lowers something.

    `ranks(state)` gives what an entry has in force, as `{what: rank}`. `leaves_no_trace(damage,
    whole event, what)` excuses what the telegram says only once, so that it is valid without.
    """
    whole, earlier = jmacore.decode(xml, name=name), jmacore.decode(sent_earlier(xml), name=name)
    assert not whole.problems

    def in_force(*events):
        found = {}
        for partition, ledger in fold(view, [e for e in events if e.telegram.is_real]).items():
            for state in entries_at(view, partition, ledger, whole.telegram.sent_at).values():
                for what, rank in ranks(state).items():
                    found[what] = max(rank, found.get(what, rank))
        return found

    expected = in_force(whole)

    def lost(damage, event, *before):
        found = in_force(*before, event)
        short = (what for what, rank in expected.items() if found.get(what, -1) < rank)
        return [w for w in short if event.problems or not leaves_no_trace(damage, whole, w)]

    broken = []
    for damage in damages:
        try:
            event = jmacore.decode(damage.xml, name=name)
        except jmacore.NotATelegramError:
            continue
        if not event.problems and (hidden := lost(damage, event)):
            broken.append(f"{damage.how} hides {hidden[:3]}")
        elif lowered := lost(damage, event, earlier):
            broken.append(f"{damage.how} lowers {lowered[:3]}")
    return broken
