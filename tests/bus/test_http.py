"""What the API's routes share, and the routes that find telegrams."""

import asyncio

import pytest

from tests.support import seismic
from tests.support.pipeline import pipeline
from tests.support.telegrams import telegram
from tests.support.watching import LIST_ROUTES

ORIGIN = "https://team.example"


@pytest.fixture
async def suite(nats_url):
    async with pipeline(nats_url, ["tsunami", "quake", "other"], cors_origins=[ORIGIN]) as hosted:
        yield hosted


async def test_an_empty_view_says_so_and_errors_are_problems(suite):
    for route in LIST_ROUTES:
        answer = await suite.get(route)
        assert answer.keys() >= {"data", "as_of", "stale", "missing", "mode", "position"}
        assert (answer["stale"], answer["mode"]) == (True, "replay")
        assert any(name.startswith("view:") for name in answer["missing"]), route
    for path, status in {
        "/v1/warnings/1310100": 404,
        "/v1/nothing": 404,
        "/v1/warnings?min_class=grave": 422,
        "/v1/quakes?cursor=!": 400,
        "/v1/telegrams/ffff": 404,
    }.items():
        response = await suite.http.get(path)
        assert response.headers["content-type"] == "application/problem+json"
        assert response.status_code == response.json()["status"] == status


async def test_an_etag_holds_until_the_view_changes_and_cors_is_a_setting(suite):
    await suite.send(seismic.tsunami_warning({"210": "advisory"}))
    first = await suite.http.get("/v1/tsunami", headers={"Origin": ORIGIN})
    assert first.headers["access-control-allow-origin"] == ORIGIN
    again = {"If-None-Match": first.headers["etag"], "Origin": "https://other.example"}
    unchanged = await suite.http.get("/v1/tsunami", headers=again)
    assert unchanged.status_code == 304
    assert "access-control-allow-origin" not in unchanged.headers
    await suite.send(seismic.tsunami_warning({"210": "warning"}, sent="2024-07-01T04:00:00Z"))
    assert (await suite.http.get("/v1/tsunami", headers=again)).status_code == 200


async def test_a_journey_says_what_each_stage_did_or_why_nothing_changed(suite):
    def warning(hour, class_="warning"):
        return seismic.tsunami_warning({"210": class_}, sent=f"2024-07-01T{hour:02}:00:00Z")

    unknown = telegram("VXXX99", title="新しい情報")
    receipts = await suite.send(warning(5), warning(6), warning(4, "advisory"), warning(5), unknown)
    first, repeated, late, _, other = [
        (await suite.get(f"/v1/telegrams/{receipt.telegram.id[:10]}"))["data"]
        for receipt in receipts
    ]

    def outcomes(traced):
        return {step["outcome"] for step in traced["journey"]} - {"received", "decoded"}

    assert outcomes(first) == {"changed", "duplicate"}
    assert outcomes(repeated) == {"unchanged"}
    assert outcomes(late) == {"outranked"}
    assert outcomes(other) == {"no-view"}
    assert [subject for step in first["journey"] for subject in step["subjects"]] == [
        "jma.raw.VTSE41",
        f"jma.event.tsunami.warning.{seismic.EVENT_ID}",
        "jma.change.tsunami.210",
    ]
    assert (first["source"], len(first["trace_id"])) == ("replay", 32)
    assert first["event"]["type"] == "tsunami.warning"
    assert other["event"]["type"] == "other.telegram"
    assert (await suite.http.get(f"/v1/telegrams/{first['id']}/xml")).content == warning(5)
    assert "岩手県" in (await suite.http.get(f"/v1/telegrams/{first['id']}/render/text")).text


async def test_telegrams_are_listed_newest_first_in_pages_and_found_by_what_people_know(suite):
    ids = []
    for n in range(80):
        sent = f"2024-07-01T{n // 60:02}:{n % 60:02}:00Z"
        xml = telegram("VZSE40", "<Text>お知らせ</Text>", sent=sent, event_id=f"E{n} F{n}")
        (receipt,) = await suite.offer(xml, name=f"受信/お知らせ_{n:03}.xml")
        ids.append(receipt.telegram.id)

    async def found(**query):
        return [each["id"] for each in (await suite.get("/v1/telegrams", **query))["data"]]

    page = await suite.get("/v1/telegrams", limit=70)
    assert [each["id"] for each in page["data"]] + await found(cursor=page["next"]) == ids[::-1]
    for query in (ids[3], ids[3][:8], "お知らせ_003.xml", "F3"):
        assert await found(q=query) == [ids[3]]
    assert await found(code="VZSE40", since="2024-07-01T09:02", until="2024-07-01T00:03:00Z") == [
        ids[3],
        ids[2],
    ]
    unescaped = await suite.http.get("/v1/telegrams?since=2024-07-01T10:19:00+09:00")
    assert [each["id"] for each in unescaped.json()["data"]] == [ids[79]]
    assert await found(code="VTSE41") == await found(drill=True) == []


async def test_a_query_in_japanese_is_taken_as_curl_sends_it(suite):
    await suite.offer(telegram("VZSE40", "<Text>お知らせ</Text>"), name="千代田.xml")
    reader, writer = await asyncio.open_connection("127.0.0.1", suite.http.base_url.port)
    writer.write("GET /v1/telegrams?q=千代田 HTTP/1.0\r\n\r\n".encode())
    answer = (await reader.read()).decode()
    writer.close()
    assert answer.startswith("HTTP/1.1 200")
    assert '"name":"千代田.xml"' in answer
