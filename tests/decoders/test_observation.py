from tests.support import corpus, telegrams
from tests.support.forecasts import item, part, series


def observation(code, kind):
    return telegrams.event(
        code,
        f"""<MeteorologicalInfos><MeteorologicalInfo>
        <DateTime>2024-07-01T09:40:00+09:00</DateTime><Item><Kind>{kind}</Kind>
        <Station><Name>那覇</Name><Code type="国際地点番号">47936</Code></Station>
        </Item></MeteorologicalInfo></MeteorologicalInfos>""",
    )


def test_first_snow_earlier_than_normal():
    report = corpus.event("official/01_01_01*")
    (snow,) = report.observations
    assert (snow.phenomenon, snow.station.code) == ("first-snow", "47626")
    assert snow.observed.at.isoformat() == "2009-01-09T00:00:00+09:00"
    assert (report.days_from_normal, report.days_from_last_year) == (-9, 7)


def test_a_new_seasonal_sign_keeps_its_name_and_no_deviation_is_not_zero():
    report = observation("VGSK50", "<Name>終雪</Name>")
    assert [(each.phenomenon, each.name) for each in report.observations] == [("unknown", "終雪")]
    assert [problem.code for problem in report.problems] == ["unknown-value"]
    assert report.days_from_normal is None


def test_cherry_blossom():
    report = corpus.event("official/02_01_01*")
    (bloom,) = report.observations
    assert (bloom.code, bloom.species, bloom.out_of_season) == ("04", "ソメイヨシノ", False)
    assert (bloom.station.site, report.note) == ("付近", "紀三井寺（キミイデラ）")


def test_a_bloom_out_of_season():
    kind = "<Name>さくらの開花日</Name><Code>04</Code><Condition>不時現象</Condition>"
    assert observation("VGSK55", kind).observations[0].out_of_season is True


def test_wind_has_its_mean_and_its_gust():
    (wind,) = corpus.event("real/特殊気象報-1*").observations
    assert (wind.phenomenon, wind.station.code) == ("wind", "47677")
    assert [(e.measure.label, e.measure.value, e.bearing_deg) for e in wind.extremes] == [
        ("最大風速", 17.3, 270),
        ("最大瞬間風速", 25.1, 280),
    ]


def test_lowest_pressure():
    report = observation(
        "VGSK60",
        """<Property><Type>気圧</Type><PressurePart><Temporary>
        <jmx_eb:Pressure type="最低海面気圧" unit="hPa">962.4</jmx_eb:Pressure>
        <Time>2024-07-01T09:12:00+09:00</Time></Temporary></PressurePart></Property>""",
    )
    (pressure,) = report.observations
    (lowest,) = pressure.extremes
    assert (pressure.phenomenon, lowest.measure.value, lowest.at.minute) == ("pressure", 962.4, 12)
    assert (lowest.bearing_deg, report.problems) == (None, [])


def test_uv_stations_have_their_codes_and_position():
    sapporo = corpus.event("official/05_01_01*").stations[0]
    assert sapporo.station.code == "47412"
    assert [other.code for other in sapporo.station.other_codes] == ["0110000", "012"]
    position = sapporo.station.position
    assert (position.latitude, position.longitude) == (43.06, 141.329)
    dawn = sapporo.hours[0]
    assert (dawn.period.start.hour, dawn.value.solar_zenith_angle.value) == (4, 94.5)
    assert dawn.value.uv_index.value == 0


def test_an_hour_with_no_uv_observation_is_not_zero():
    empty = item("ＵＶインデックス", part("UvIndexPart", "UvIndex", ""), "47936", "那覇", "Station")
    report = telegrams.event("VGUV50", series(empty))
    assert (report.stations[0].hours[0].value.uv_index.value, report.problems) == (None, [])
