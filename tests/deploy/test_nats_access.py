"""Who may do what, on the chart's own NATS configuration."""

import asyncio
import contextlib
import json

import pytest
from nats.js.api import ConsumerConfig
from nats.js.errors import APIError

import jmacore
from jma_runtime.store.streams import Limits, stream_configs
from jmacore.bus.connection import Address, Connection
from jmacore.errors import BusError
from tests.deploy.local_chart import LocalChart, assert_kept_out
from tests.support.waiting import PATIENCE, until

VALUES = {
    "teams": {
        "sirens": {"consumers": ["alarm"]},
        "news-desk": {"consumers": ["news"], "existingSecret": "news"},
    }
}
# Unquoted, NATS would read this as a number.
NEWS_PASSWORD = "1k"
STREAMS = [config.name for config in stream_configs(Limits())]
LANE = "JMA_EVENTS.projector-tsunami"
OTHERS_CONSUMERS = [LANE, "JMA_EVENTS.news", "JMA_RAW.decoder-tsunami", "JMA_RAW.archiver"]
WRITTEN = [
    "jma.raw.VTSE41",
    "jma.event.tsunami.warning.1",
    "jma.change.tsunami.210",
    "jma.drill.raw.VTSE41",
    "jma.dead.decoder",
    "jma.heartbeat.feeds",
    "jmabus.standing.tsunami",
    "$KV.jma_meta.gap.1",
    "jmabus.journey.1",
    "jmabus.control.roll-call",
    "jmabus.gate.JMA_EVENTS.news",
    "$KV.jma_state.tsunami.all",
    "$KV.jma_seen.telegram.1",
    "$KV.jma_meta.mode",
    f"$JS.ACK.{LANE}.1.1.1.1.0",
    f"$JS.API.CONSUMER.MSG.NEXT.{LANE}",
    "$JS.API.STREAM.PURGE.JMA_RAW",
]
FORBIDDEN = [
    *WRITTEN,
    "_INBOX_projector.1",
    "_INBOX_team-news-desk.1",
    "$JS.API.INFO",
    "$JS.API.CONSUMER.CREATE.JMA_EVENTS",
    "$JS.API.CONSUMER.CREATE.JMA_EVENTS.not-granted",
    "$JS.API.CONSUMER.CREATE.KV_jma_state.alarm",
    "$JS.ACK.JMA_EVENTS.projector-tsunami.JMA_EVENTS.alarm.1.1.0",
    *(
        f"$JS.API.STREAM.{verb}.{stream}"
        for verb in ("CREATE", "UPDATE", "DELETE", "PURGE", "MSG.DELETE", "SNAPSHOT", "RESTORE")
        for stream in STREAMS
    ),
    *(
        pattern.format(consumer)
        for consumer in OTHERS_CONSUMERS
        for pattern in (
            "$JS.API.CONSUMER.MSG.NEXT.{}",
            "$JS.API.CONSUMER.CREATE.{}",
            "$JS.API.CONSUMER.CREATE.{}.jma.event.x",
            "$JS.API.CONSUMER.DURABLE.CREATE.{}",
            "$JS.API.CONSUMER.PAUSE.{}",
            "$JS.API.CONSUMER.DELETE.{}",
            "$JS.ACK.{}.1.1.1.1.0",
            "$JS.ACK._.hash.{}.1.1.1.1.0",
        )
    ),
]


@pytest.fixture(scope="module", params=[1, pytest.param(3, marks=pytest.mark.slow)])
def chart(tmp_path_factory, request):
    values = VALUES | {"nats": {"replicas": request.param}}
    secrets = {"news": {"JMABUS_NATS_PASSWORD": NEWS_PASSWORD}}
    with LocalChart(tmp_path_factory.mktemp("access"), values, secrets) as chart:
        chart.start(*chart.servers, "gate")
        yield chart


@contextlib.asynccontextmanager
async def connected(chart, name, **changes):
    async with jmacore.connect(**chart.login(name) | changes, wait=PATIENCE) as client:
        yield client.nats


@pytest.fixture
async def admin(chart):
    async with connected(chart, "admin") as nats:
        yield nats
        for stream in ("JMA_RAW", "JMA_EVENTS", "JMA_CHANGES"):
            for consumer in await nats.jetstream().consumers_info(stream):
                await nats.jetstream().delete_consumer(stream, consumer.name)
            await nats.jetstream().purge_stream(stream)


@pytest.fixture
async def team(chart):
    async with connected(chart, "team-sirens") as nats:
        yield nats


async def is_refused(nats, act):
    """The server handles a connection's commands in order, and so has judged one by the flush."""
    nats.refusal = None
    await act
    await nats.flush()
    await nats.flush()
    return nats.refusal is not None


async def create(team, config, subject="$JS.API.CONSUMER.CREATE.JMA_CHANGES.alarm", **more):
    request = {"stream_name": "JMA_CHANGES", "config": config, **more}
    return json.loads((await team.request(subject, json.dumps(request).encode(), PATIENCE)).data)


async def test_a_team_hears_plain_subscriptions(admin, team):
    subscription = await team.subscribe("jma.event.>")

    async def heard():
        await admin.publish("jma.event.tsunami.warning.1", b"{}")
        return subscription.pending_msgs

    await until(heard)
    assert (await subscription.next_msg()).subject == "jma.event.tsunami.warning.1"


async def test_a_team_may_ask_how_the_views_stand(chart, team):
    async with connected(chart, "projector-urgent") as projector:

        async def answer(_):
            await projector.publish("jmabus.standing.tsunami", b"{}")

        await projector.subscribe("jmabus.control.standing", cb=answer)
        subscription = await team.subscribe("jmabus.standing.*")

        async def heard():
            await team.publish("jmabus.control.standing")
            return subscription.pending_msgs

        await until(heard)


async def test_a_team_keeps_its_durable_with_any_client(chart, admin):
    await admin.jetstream().publish("jma.raw.VTSE41", b"<Report/>")
    async with connected(chart, "team-news-desk", password=NEWS_PASSWORD) as nats:
        subscription = await nats.jetstream().pull_subscribe("jma.raw.*", "news", stream="JMA_RAW")
        [message] = await subscription.fetch(timeout=PATIENCE)
        await message.ack_sync(PATIENCE)
    assert (message.subject, message.data) == ("jma.raw.VTSE41", b"<Report/>")

    async def acknowledged():
        info = await admin.jetstream().consumer_info("JMA_RAW", "news")
        return info.ack_floor.stream_seq == message.metadata.sequence.stream

    await until(acknowledged)


async def test_each_forbidden_publish_is_refused(team):
    assert not await is_refused(team, team.publish("$JS.API.STREAM.INFO.JMA_RAW"))
    assert [each for each in FORBIDDEN if not await is_refused(team, team.publish(each))] == []


async def test_a_team_cannot_listen_to_anothers_inbox(team):
    assert not await is_refused(team, team.subscribe("_INBOX_team-sirens.>"))
    for subject in (
        ">",
        "*.>",
        "_INBOX.>",
        "_INBOX_projector.>",
        "_INBOX_team-news-desk.>",
        "$KV.>",
    ):
        assert await is_refused(team, team.subscribe(subject)), subject


async def test_a_consumer_that_is_not_granted_is_explained(chart):
    async with jmacore.connect(**chart.login("team-sirens"), wait=PATIENCE) as client:
        with pytest.raises(BusError, match="a consumer name that this user is granted"):
            await client.events(durable="news").open()


@pytest.mark.parametrize("login", [{"password": "wrong"}, {"user": None, "password": None}])
async def test_nobody_gets_in_without_a_password(chart, login):
    await assert_kept_out(chart.login("team-sirens") | login, "Authorization Violation")


async def test_a_refused_login_ends_even_if_a_cancellation_is_swallowed(chart):
    class Swallowing(Connection):
        async def connect(self, *servers, **options):
            with contextlib.suppress(asyncio.CancelledError):
                await asyncio.Event().wait()
            await super().connect(*servers, **options)

    with pytest.raises(BusError, match="cannot connect"):
        await Swallowing().open(Address(url=chart.login("api")["url"]), name="test", wait=0.01)


async def test_a_reply_subject_writes_nothing_on_the_bus(admin, team):
    """Neither an API's answer, a pulled message, nor a message trace leaves the team's account."""
    js = admin.jetstream()
    await js.add_consumer("JMA_EVENTS", ConsumerConfig(durable_name="projector-tsunami"))
    await js.publish("jma.event.tsunami.warning.1", b"{}")
    await js.publish("jma.raw.VTSE41", b"<Report/>")
    for number in range(len(WRITTEN) + 1):
        await js.publish(f"jma.change.tsunami.{number}", b"{}")
    held = await (await js.pull_subscribe_bind("projector-tsunami", "JMA_EVENTS")).fetch()
    await create(team, {"durable_name": "alarm", "ack_policy": "explicit"})
    before = [(await js.stream_info(name)).state for name in STREAMS]
    targets = [held[0].reply, *(each for each in WRITTEN if not each.startswith("$JS.ACK"))]
    spies = [await admin.subscribe(each) for each in targets]
    await admin.flush()

    for target in targets:
        info = "$JS.API.STREAM.INFO.JMA_RAW"
        await team.publish(info, headers={"Nats-Trace-Dest": target})
        await team.publish(info, reply=target)
        await team.publish("jmabus.control.standing", reply=target)
        await team.publish("$JS.API.CONSUMER.CREATE.JMA_CHANGES.alarm", b"{}", reply=target)
        await team.publish("$JS.API.CONSUMER.MSG.NEXT.JMA_CHANGES.alarm", b"1", reply=target)
    # Each of these queues behind the requests of its kind.
    await team.jetstream().stream_info("JMA_RAW")
    await create(team, {"durable_name": "alarm", "ack_policy": "explicit"})
    await (await team.jetstream().pull_subscribe_bind("alarm", "JMA_CHANGES")).fetch(1, PATIENCE)

    assert [(await js.stream_info(name)).state for name in STREAMS] == before
    assert (await js.consumer_info("JMA_EVENTS", "projector-tsunami")).num_ack_pending == 1
    assert [spy.subject for spy in spies if spy.pending_msgs] == []


@pytest.mark.parametrize("field", ["deliver_subject", "Deliver_Subject"])
@pytest.mark.parametrize(
    "subject",
    [
        "$JS.API.CONSUMER.CREATE.JMA_CHANGES.alarm",
        "$JS.API.CONSUMER.CREATE.JMA_CHANGES.alarm.jma.change.x",
        "$JS.API.CONSUMER.DURABLE.CREATE.JMA_CHANGES.alarm",
    ],
)
async def test_a_push_consumer_is_refused(admin, team, subject, field):
    for target in WRITTEN:
        answer = await create(team, {"durable_name": "alarm", field: target}, subject)
        assert "only pull consumers" in answer["error"]["description"]
    assert await admin.jetstream().consumers_info("JMA_CHANGES") == []
    assert (await create(team, {"durable_name": "alarm"}, subject))["name"] == "alarm"


async def test_a_second_config_cannot_smuggle_a_deliver_subject(admin, team):
    answer = await create(team, {"name": "alarm"}, Config={"deliver_subject": "jma.raw.VTSE41"})
    assert "deliver_subject" not in answer["config"]


async def test_a_body_cannot_name_anothers_consumer_or_stream(admin, team):
    for answer in (
        await create(team, {"durable_name": "news"}),
        await create(team, {"name": "news"}),
        await create(team, {"name": "alarm"}, stream_name="KV_jma_state"),
    ):
        assert "must be those of the subject" in answer["error"]["description"]
    assert await admin.jetstream().consumers_info("JMA_CHANGES") == []


@pytest.mark.parametrize("body", [b"", b"[]", b"\xff", b'{"config": 1}', b"[" * 100_000], ids=len)
async def test_the_gate_answers_nonsense_with_an_error(team, body):
    answer = await team.request("$JS.API.CONSUMER.CREATE.JMA_RAW.alarm", body, PATIENCE)
    assert json.loads(answer.data)["error"]["code"] == 400


async def test_the_gate_passes_on_the_servers_own_errors(team):
    with pytest.raises(APIError, match="optional start sequence"):
        await team.jetstream().add_consumer(
            "JMA_RAW", ConsumerConfig(name="alarm", deliver_policy="by_start_sequence")
        )


@pytest.mark.parametrize(
    ("user", "own"),
    [
        ("receiver", "jma.raw.VTSE41"),
        ("decoder-urgent", "jma.event.tsunami.warning.1"),
        ("projector-urgent", "jma.change.tsunami.210"),
        ("archiver", None),
        ("api", None),
        ("gate", None),
    ],
)
async def test_each_service_writes_only_its_own_stage(chart, admin, user, own):
    stages = ["jma.raw.VTSE41", "jma.event.tsunami.warning.1", "jma.change.tsunami.210"]
    destructive = [
        "$JS.API.STREAM.PURGE.JMA_RAW",
        "$JS.API.STREAM.DELETE.JMA_CHANGES",
        "$JS.API.CONSUMER.MSG.NEXT.JMA_CHANGES.alarm",
        *(f"$JS.API.CONSUMER.DELETE.{consumer}" for consumer in OTHERS_CONSUMERS),
    ]
    async with connected(chart, user) as nats:
        allowed = [s for s in stages + destructive if not await is_refused(nats, nats.publish(s))]
        assert await is_refused(nats, nats.subscribe("_INBOX_admin.>"))
    assert allowed == ([own] if own else [])
