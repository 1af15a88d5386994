"""A lane folds several events at once, and publishes a partition's changes together."""

import asyncio

import pytest

from jma_projector.keeping.keeper import Keeper
from jma_projector.views import warnings
from jma_runtime.pipeline.bursts import Letter, publish_all
from jma_runtime.pipeline.lanes import PROJECTOR_LANES
from jma_runtime.pipeline.progress import read_progress
from tests.bus.test_projector import actions, at, changes, fold
from tests.support.pipeline import pipeline
from tests.support.waiting import until
from tests.support.warnings import warning_telegram

CHIYODA, CHUO, YOKOHAMA = "1310100", "1310200", "1410011"


def rain(minute, kind, *towns):
    return warning_telegram("VPWW53", {town: [kind] for town in towns}, sent=at(minute))


async def test_a_slow_prefecture_holds_up_only_its_own_telegrams_and_they_keep_their_order(
    nats_url, monkeypatch
):
    released, fold_now, slowed = asyncio.Event(), Keeper.fold, []

    async def slow_at_first(keeper, partition, *arguments):
        if (keeper.view.name, partition) == ("warnings", "13") and not slowed:
            slowed.append(partition)
            await released.wait()
        return await fold_now(keeper, partition, *arguments)

    monkeypatch.setattr(Keeper, "fold", slow_at_first)
    async with pipeline(nats_url, ["weather"]) as suite:
        try:
            await suite.offer(
                rain(0, "10", CHIYODA), rain(1, "03", CHIYODA), rain(2, "10", YOKOHAMA)
            )
            await until(lambda: changes(suite.bus, "jma.change.warnings.14.*"))
            assert await changes(suite.bus, "jma.change.warnings.13.*") == []
            assert (await read_progress(suite.bus.js, PROJECTOR_LANES["weather"])).done_through == 0
        finally:
            released.set()
        await suite.settle()
        told = await changes(suite.bus, "jma.change.warnings.13.*")
    assert [actions(change) for change in told] == [["issued"], ["raised"]]


async def test_a_partition_that_only_seems_new_is_merged_with_another_replicas(bus):
    late = Keeper(bus, warnings.VIEW)
    await late.partitions.survey()
    await fold(Keeper(bus, warnings.VIEW), rain(10, "03", CHIYODA, CHUO))
    outcome = await fold(late, rain(0, "10", CHIYODA, CHUO))
    assert outcome.subjects == []
    assert [change["state"]["warnings"][0]["code"] for change in await changes(bus)] == ["03"] * 2


async def test_replicas_that_race_give_each_key_consecutive_revisions(bus):
    replicas = [Keeper(bus, warnings.VIEW) for _ in range(3)]
    for start in range(0, 24, 3):
        await asyncio.gather(
            *(
                fold(replica, rain(minute, ("10", "03")[minute % 2], CHIYODA, CHUO))
                for minute, replica in enumerate(replicas, start)
            )
        )
    for town in (CHIYODA, CHUO):
        told = await changes(bus, f"jma.change.warnings.13.{town}")
        assert [change["revision"] for change in told] == list(range(1, len(told) + 1))
        assert told[-1]["state"]["warnings"][0]["code"] == "03"


@pytest.mark.parametrize(
    "refused", [Letter("jma.change.eew.2", b"{}", {}, 7), Letter("nobody.listens", b"{}", {}, 0)]
)
async def test_a_burst_says_which_of_its_letters_was_refused(bus, refused):
    first, last = (Letter(f"jma.change.eew.{key}", b"{}", {}, 0) for key in (1, 3))
    assert await publish_all(bus.nats, [first, refused, last]) == [1, None, 2]
