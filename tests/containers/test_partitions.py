"""A short round of what `make chaos` does to the chart's containers."""

from tests.partitions.run import run


def test_three_partitions_lose_nothing_and_give_no_false_all_clear(tmp_path, image):
    report = run(tmp_path, image, faults=3, seed=1)

    assert report.failures == []
    kinds = [result.kind for result in report.results]
    assert kinds == ["none", "server", "service", "server, incoming only"]
    assert report.moves["no-peers"] > 0
    assert report.fresh > 0
    assert report.doubtful > 0
