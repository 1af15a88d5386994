import time

import pytest

from tests.reliability.chaos import chaos_run, kinds_of_fault, shuffled
from tests.reliability.reader import COAST, Reader
from tests.reliability.storm import as_files, storm
from tests.support import corpus


async def test_nothing_is_lost_when_each_service_and_nats_are_killed(tmp_path):
    files = as_files(tmp_path / "in", storm(72))

    report = await chaos_run(tmp_path / "chaos", files, faults=6, seed=1)

    assert report.failures == []
    views = {key.split(".")[2] for key in report.calm.entries}
    assert views >= {"warnings", "tsunami", "quakes", "eew", "rivers"}
    assert len(report.accepted) == 72
    assert report.in_flight.total() >= 2


@pytest.mark.slow
@pytest.mark.timeout(900)
@pytest.mark.parametrize(
    ("replicas", "kinds"), [(1, kinds_of_fault(1)[5:]), (3, kinds_of_fault(3)[:8])]
)
async def test_nothing_is_lost_of_the_official_samples(tmp_path, replicas, kinds):
    files = shuffled(corpus.paths("official/*"), 2)[:160]

    report = await chaos_run(
        tmp_path / "chaos", files, faults=len(kinds), seed=2, replicas=replicas, kinds=kinds
    )

    assert report.failures == []
    assert len({key.split(".")[2] for key in report.calm.ledgers}) >= 10
    assert report.in_flight.total() >= len(kinds) // 2


@pytest.mark.parametrize(
    ("meters", "stale", "missing", "caught"),
    [(2, False, [], 0), (1, False, [], 1), (1, True, [], 0), (1, False, ["dead-letter:1"], 0)],
)
def test_the_reader_catches_a_fresh_answer_that_lacks_a_warning(meters, stale, missing, caught):
    reader, now = Reader([], [], 4), time.monotonic()
    reader.accepted["tsunami"] += [now - 6, now - 5, now - 1]
    alerts = [{"key": COAST, "height": {"meters": meters}}]
    reader.check("tsunami", {"data": alerts, "stale": stale, "missing": missing}, now)
    assert len(reader.false_all_clears) == caught
