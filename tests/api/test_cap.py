from lxml import etree

from jma_api.cap.revisions import VIEWS
from jma_api.routes.cap import ViewName
from jmacore.subjects import EVENT_STREAM, RAW_STREAM
from tests.support import hazard_telegrams as hazards
from tests.support import seismic, telegrams, volcanoes
from tests.support.cap import read_alert, referred_to, said, without_namespaces
from tests.support.pipeline import pipeline
from tests.support.warnings import warning_telegram

CHIYODA, ODAWARA = "1310100", "1420600"


def at(minute):
    return f"2024-07-01T03:{minute:02}:00Z"


async def index(hosted, **query):
    response = (await hosted.http.get("/v1/cap", params=query)).raise_for_status()
    assert response.headers["content-type"].startswith("application/atom+xml")
    return without_namespaces(etree.fromstring(response.content))


async def fetch(hosted, url):
    return read_alert((await hosted.http.get(url)).raise_for_status().text)


async def listed(hosted, state="in-force", **query):
    links = (await index(hosted, **query)).xpath(f"entry[category/@term='{state}']/link/@href")
    return [await fetch(hosted, link) for link in links]


async def successor(hosted, alert):
    response = await hosted.http.get(f"/v1/cap/{alert.findtext('identifier')}")
    return await fetch(hosted, response.url.join(response.links["successor-version"]["url"]))


async def test_an_alert_is_issued_raised_and_lifted_and_outlasts_its_telegram(nats_url):
    async with pipeline(nats_url, ["tsunami"]) as hosted:
        await hosted.send(seismic.tsunami_warning({"210": "advisory"}, sent=at(0)))
        (first,) = await listed(hosted)
        assert (first.findtext("msgType"), referred_to(first)) == ("Alert", [])

        await hosted.send(seismic.tsunami_warning({"210": "major-warning"}, sent=at(1)))
        for stream in (RAW_STREAM, EVENT_STREAM):
            await hosted.bus.js.purge_stream(stream)
        (raised,) = await listed(hosted)
        assert raised.findtext("msgType") == "Update"
        assert raised.findtext("references") == ",".join(
            first.findtext(name) for name in ("sender", "identifier", "sent")
        )
        assert said(raised, "severity") == [("Extreme", ["210"])]

        await hosted.send(seismic.tsunami_warning({"210": "none"}, sent=at(2)))
        assert await listed(hosted) == []
        lifted = await successor(hosted, raised)
        assert list(map(etree.tostring, await listed(hosted, "ended"))) == [etree.tostring(lifted)]
        assert said(lifted, "event", "responseType") == [("大津波警報解除", "AllClear", ["210"])]
        assert referred_to(lifted) == [each.findtext("identifier") for each in (first, raised)]


async def test_neither_a_cancel_nor_an_expiry_is_an_all_clear(nats_url):
    async with pipeline(nats_url, ["tsunami", "eew"]) as hosted:
        early = seismic.early_warning({"220": "6+"}, code="VXSE43", sent=at(0))
        await hosted.send(early, seismic.tsunami_warning({"210": "warning"}, sent=at(1)))
        (shaking,), (wave,) = await listed(hosted, view="eew"), await listed(hosted, view="tsunami")
        await hosted.send(seismic.cancel("VTSE41", sent=at(10)))
        assert await listed(hosted) == []
        cancel = await successor(hosted, wave)
        assert (cancel.findtext("msgType"), cancel.find("info")) == ("Cancel", None)
        assert referred_to(cancel) == [wave.findtext("identifier")]
        expiry = await successor(hosted, shaking)
        assert said(expiry, "urgency", "responseType") == [("Past", "None", ["220"])]


async def test_a_telegram_refers_to_the_earlier_ones_of_its_series_alone(nats_url):
    async with pipeline(nats_url, ["tsunami", "quake"]) as hosted:
        warned = {"210": "warning"}
        receipts = await hosted.send(
            seismic.cancel("VTSE41", sent=at(9)),
            seismic.tsunami_warning(warned, sent=at(5), event_id=f"1 {seismic.EVENT_ID}"),
            seismic.tsunami_warning(warned, sent=at(0)),
            seismic.tsunami_warning(warned, sent=at(1), event_id="20240701000000"),
            seismic.tsunami_warning(warned, sent=at(2), status="訓練"),
            seismic.quake_report(),
        )
        cancel, second, first, _, drill, quake = (each.telegram.id for each in receipts)
        for id_, expected in {
            first: ("Alert", []),
            second: ("Update", [first]),
            cancel: ("Cancel", [first, second]),
            drill: ("Alert", []),
        }.items():
            alert = await fetch(hosted, f"/v1/cap/{id_}")
            assert (alert.findtext("msgType"), referred_to(alert)) == expected
            same = await fetch(hosted, f"/v1/telegrams/{id_}/render/cap")
            assert etree.tostring(same) == etree.tostring(alert)
        store = hosted.bus.store_id
        for id_ in (
            quake,
            f"{first}-0",
            f"{store}.1.delisted",
            "0" * 32,
            "other.1",
            f"{store}.0",
            f"{store}.999",
            "stale-1",
        ):
            assert (await hosted.http.get(f"/v1/cap/{id_}")).status_code == 404


async def test_one_warning_is_listed_once_whatever_the_formats_that_told_of_it(nats_url):
    async with pipeline(nats_url, ["weather", "volcano"]) as hosted:
        areas = {CHIYODA: ["03"], "1310200": []}
        await hosted.send(
            *(warning_telegram(code, areas) for code in ("VPWW53", "VPWW54", "VPWW55")),
            warning_telegram("VPWW55", {CHIYODA: ["33"]}, status="訓練", sent=at(1)),
            hazards.landslide({ODAWARA: "発表"}),
            hazards.flood("20"),
            telegrams.telegram("VFVO50", volcanoes.warning_body("14"), event_id="315"),
        )

        async def events(**query):
            return sorted(alert.findtext("info/event") for alert in await listed(hosted, **query))

        assert len(await events()) == 4
        assert await events(view="warnings") == ["レベル３大雨警報"]
        assert len(await events(min_severity="Severe")) == 3
        assert await events(area=ODAWARA, view=["warnings", "landslides"]) == ["土砂災害警戒情報"]
        await hosted.send(warning_telegram("VPWW56", {ODAWARA: ["49"]}))
        assert await events(area=ODAWARA, view=["warnings", "landslides"]) == [
            "レベル４土砂災害危険警報"
        ]

        feed = await index(hosted)
        assert "REPLAY" in feed.findtext("title")
        assert all("REPLAY" in title for title in feed.xpath("entry/title/text()"))
        assert {alert.findtext("status") for alert in await listed(hosted)} == {"Test"}
        missing = feed.xpath("category[@scheme='urn:jmabus:missing']/@term")
        assert {"view:tsunami", "prefecture:01"} <= set(missing)
        assert "prefecture:13" not in missing


async def test_a_live_store_with_no_source_says_so_and_still_lists_its_warnings(nats_url):
    async with pipeline(nats_url, ["tsunami"], clock="wall") as hosted:
        (notice,) = await listed(hosted)
        assert notice.findtext("status") == "System"
        await hosted.send(seismic.tsunami_warning({"210": "warning"}))
        assert "STALE" in (await index(hosted)).findtext("title")
        _, warning = await listed(hosted)
        assert warning.findtext("status") == "Actual"
        assert "STALE" in (await index(hosted)).findtext("entry[2]/title")


def test_the_view_parameter_offers_every_view_that_has_alerts():
    assert ViewName.__args__ == VIEWS
