import pytest

from tests.reliability.chaos import calm_run, chaos_run, shuffled
from tests.reliability.storm import as_files, storm
from tests.support import corpus


async def test_nothing_is_lost_when_each_service_and_nats_are_killed(tmp_path):
    files = as_files(tmp_path / "in", storm(72))
    calm = await calm_run(tmp_path / "calm", files)
    assert {key.split(".")[2] for key in calm.entries} >= {"warnings", "tsunami", "quakes", "eew"}

    report = await chaos_run(tmp_path / "chaos", files, calm, faults=6, seed=1)

    assert report.failures == []
    assert len(report.accepted) == 72
    assert report.in_flight.total() >= 2


@pytest.mark.slow
@pytest.mark.timeout(900)
@pytest.mark.parametrize(("replicas", "faults"), [(1, 6), (3, 8)])
async def test_nothing_is_lost_of_the_official_samples(tmp_path, replicas, faults):
    files = shuffled(corpus.paths("official/*"), 2)[:240]
    calm = await calm_run(tmp_path / "calm", files)
    assert len({key.split(".")[2] for key in calm.ledgers}) >= 10

    report = await chaos_run(
        tmp_path / "chaos", files, calm, faults=faults, seed=2, replicas=replicas
    )

    assert report.failures == []
    assert report.in_flight.total() >= faults // 2
