"""What the running services send is what the documents say."""

import json
import re

import pytest
from openapi_spec_validator import OpenAPIV31SpecValidator

from jmacore import subjects
from jmacore.bus.reader import Reader
from jmacore.views import VIEW_NAMES
from tests.support import corpus, seismic
from tests.support import hazard_telegrams as hazards
from tests.support.pipeline import pipeline
from tests.support.schemas import validator, validator_for
from tests.support.warnings import warning_telegram

STREAMS = (subjects.RAW_STREAM, subjects.EVENT_STREAM, subjects.CHANGE_STREAM, subjects.DEAD_STREAM)
VIEW_CODES = (
    "VPWW54 VPWP50 VPFD61 VXKO VXWW50 VPHW50 VTSE41 VTSE51 VXSE53 VXSE43 VFVO50 VFVO53 VPTW60 "
    "VPZU52 VPCU51 VPFD51 VPFW50"
)


def parameters_for(view, key):
    """The values that a route's path may take once this entry is in a view."""
    if view == "warnings":
        return {"area": key}
    names = {"quakes": "event_id", "rivers": "section", "volcanoes": "code"}
    return {names[view]: key} if view in names else {}


async def check_messages(hosted, asyncapi):
    """Gives the channels used, and the values that paths may take."""
    used, values = set(), {}
    for stream in STREAMS:
        async with Reader(hosted.bus.nats, stream) as reader:
            async for stored in reader.backlog():
                (channel,) = (
                    each
                    for each in asyncapi["channels"].values()
                    if re.fullmatch(re.sub(r"\{\w+\}", "[^.]+", each["address"]), stored.subject)
                )
                (name,) = channel["messages"]
                assert channel["x-jetstream-stream"] == stream
                ref = asyncapi["components"]["messages"][name]["headers"]["$ref"]
                headers = asyncapi["components"]["schemas"][ref.rpartition("/")[2]]
                sent = {each for each in stored.headers if not each.startswith("Nats-Expected")}
                assert set(headers["required"]) <= sent <= set(headers["properties"])
                used.add(name)
                if name not in ("raw", "dead"):
                    body = json.loads(stored.body)
                    validator_for(name).validate(body)
                    if body.get("state"):
                        values |= parameters_for(body["view"], body["key"])
    return used, values


async def check_answers(hosted, values):
    """Gives the routes that answered 200."""
    document, answered = await hosted.get("/openapi.json"), set()
    for path, operations in document["paths"].items():
        responses = operations.get("get", {}).get("responses")
        if responses and "application/json" in responses["200"].get("content", ()):
            url = re.sub(r"\{(\w+)\}", lambda name: values.get(name[1], "0"), path)
            response = await hosted.http.get(url)
            assert response.status_code < 500, path
            described = responses.get(str(response.status_code), responses["default"])
            schema = described["content"][response.headers["content-type"]]["schema"]
            validator(schema | {"components": document["components"]}).validate(response.json())
            if response.is_success:
                answered.add(path)
    return answered


async def test_messages_and_answers_match_the_documents(nats_url, documents):
    async with pipeline(nats_url) as hosted:
        receipt, *_ = await hosted.send(
            warning_telegram("VPWW53", {"1310100": ["03"]}),
            seismic.tsunami_warning({"210": "major-warning"}, heights={"210": "巨大"}),
            seismic.tsunami_warning({"210": "warning"}, status="訓練"),
            seismic.quake_report({"220": "5+"}),
            seismic.early_warning({"220": "5+"}),
        )
        await hosted.bus.js.publish("jma.raw.VPWW53", b"no telegram")
        await hosted.settle()
        await hosted.bus.js.delete_msg(subjects.RAW_STREAM, 6)
        await hosted.send(hazards.flood("40"))
        used, values = await check_messages(hosted, documents["asyncapi.json"])
        assert {"raw", "dead", "tsunami.warning", "change.warnings", "change.rivers"} <= used
        answered = await check_answers(hosted, values | {"id": receipt.telegram.id})
        assert {"/v1/tsunami", "/v1/warnings/{area}", "/v1/telegrams/{id}"} <= answered

        served, written = await hosted.get("/openapi.json"), documents["openapi.json"]
        assert served["paths"] == {p: v for p, v in written["paths"].items() if p != "/v1/ingest"}


@pytest.mark.slow
async def test_every_view_matches_the_documents_over_jmas_samples(nats_url, documents):
    files = [corpus.paths(f"official/*{code}*")[0] for code in VIEW_CODES.split()]
    files.sort(key=lambda file: corpus.decode_file(file).telegram.sent_at)
    async with pipeline(nats_url) as hosted:
        for file in files:
            (receipt,) = await hosted.send(file.read_bytes(), name=file.name)
        used, values = await check_messages(hosted, documents["asyncapi.json"])
        await check_answers(hosted, values | {"id": receipt.telegram.id})
    assert {f"change.{view}" for view in VIEW_NAMES} <= used


@pytest.mark.slow
def test_the_openapi_document_is_valid(documents):
    assert documents["openapi.json"]["openapi"].startswith("3.1")
    OpenAPIV31SpecValidator(documents["openapi.json"]).validate()
