"""The forgiving node, and the readers of shared elements."""

import pytest
from lxml import etree

from jmacore.elements.coordinates import parse_points, parse_position, read_points, read_position
from jmacore.elements.measures import read_measure, read_term
from jmacore.elements.outlook import read_outlook
from jmacore.elements.series import Periods, Timed
from jmacore.elements.shapes import read_circle
from jmacore.elements.statements import join
from jmacore.elements.times import Period, read_period
from jmacore.node import Node, Reading


def read(xml, reader):
    reading = Reading()
    value = reader(Node(etree.fromstring(f"<r>{xml}</r>"), reading))
    reading.finish()
    return value, [(problem.code, problem.path) for problem in reading.problems]


def test_only_the_first_absent_step_is_reported():
    def reader(node):
        return node.child("A", required=True).child("B", required=True).text("C", required=True)

    assert read("", reader) == (None, [("missing", "A")])


def test_whatever_is_left_unread_is_reported_with_its_place():
    value, problems = read("<A>1<X/></A><A>2</A><B/>", lambda node: node.text("A"))
    assert value == "1"
    assert sorted(path for _, path in problems) == ["A[1]/X", "A[2]", "B"]


def test_namesakes_are_taken_in_order_whichever_way_they_are_asked_for():
    def reader(node):
        return node.text("A"), node.child("A").text(), node.texts("A"), node.has("A")

    xml = '<A>1</A><A xmlns="other">2</A><A>3</A><A>4</A>'
    assert read(xml, reader) == (("1", "2", ["3", "4"], False), [])


def test_a_repeat_is_read_once_in_a_telegram_and_afresh_in_the_next():
    visited = []

    def reader(node):
        visited.append(text := node.text("B"))
        return text

    xml = "<A><B>1</B></A><A><B>2</B></A><A><B>1</B></A>"
    for _ in range(2):
        assert read(xml, lambda node: node.each_alike("A", reader)) == (["1", "2", "1"], [])
    assert visited == ["1", "2", "1", "2"]


@pytest.mark.parametrize(("fault", "at"), [("<B>?</B>", "B"), ("<B>1<X/></B>", "B/X")])
def test_a_repeated_fault_is_reported_at_each_place(fault, at):
    def reader(node):
        return node.each_alike("A", lambda each: each.integer("B"))

    _, problems = read(f"<A>{fault}</A>" * 2, reader)
    assert [path for _, path in problems] == [f"A[1]/{at}", f"A[2]/{at}"]


@pytest.mark.parametrize("first", ["+5.5-0.25", "+05.5-000.25"])
def test_plain_degrees_are_read_with_or_without_leading_zeros(first):
    points = parse_points(f"{first}/-35+140/")
    assert [(p.latitude, p.longitude) for p in points] == [(5.5, -0.25), (-35, 140)]


@pytest.mark.parametrize(
    ("text", "value", "faulty"),
    [("0", 0, False), (" -2.5 ", -2.5, False), ("NaN", None, False), ("", None, False)]
    + [(text, None, True) for text in ("巨大", "1e999", "INF", "nan", "1,5")],
)
def test_a_number_is_finite_or_unknown(text, value, faulty):
    expected = (value, [("unreadable", "A")] * faulty)
    assert read(f"<A>{text}</A>", lambda node: node.number("A")) == expected


def test_a_measure_in_words_keeps_them():
    xml = '<A unit="m" condition="不明" description="巨大">NaN</A>'
    measure, problems = read(xml, lambda node: node.one("A", read_measure))
    assert (measure.value, measure.condition, measure.text, problems) == (None, "不明", "巨大", [])


@pytest.mark.parametrize(
    ("duration", "end"),
    [
        ("P1DT19H", "2024-02-02T00:00:00+09:00"),
        ("P1M", "2024-02-29T05:00:00+09:00"),
        ("P99999Y", None),
        ("３日", None),
    ],
)
def test_a_period_ends_after_its_duration(duration, end):
    xml = f"<DateTime>2024-01-31T05:00:00</DateTime><Duration>{duration}</Duration>"
    period, problems = read(xml, read_period)
    assert (period.end and period.end.isoformat(), period.duration) == (end, duration)
    assert problems == ([] if end else [("unreadable", "Duration")])


@pytest.mark.parametrize(
    ("text", "position"),
    [
        ("+39.0+140.9-10000/", (39.0, 140.9, -10000)),
        ("+2530+12515/", (25.5, 125.25, None)),
        ("+3135.55+13039.40+1117/", (31.5925, 130.656667, 1117)),
        ("+353000+1393036/", (35.5, 139.51, None)),
        ("-0030-07030/", (-0.5, -70.5, None)),
        ("+40+182/", (40, -178, None)),
    ],
)
def test_coordinates_in_each_notation(text, position):
    assert parse_position(text) == position


@pytest.mark.parametrize("text", ["+91+140/", "+3575+13900/", "+35/", "35 139", "+３５+１３９/"])
def test_a_garbled_coordinate_is_unknown_and_reported(text):
    position, problems = read(f"<A>{text}</A>", lambda node: node.one("A", read_position))
    assert (position.latitude, position.longitude, problems) == (None, None, [("unreadable", "A")])


def test_a_list_of_points_is_whole_or_empty():
    assert [point.longitude for point in parse_points("/+40+180/+41-178")] == [180, -178]
    broken = read("<A>+40+140/?/+41+141/</A>", lambda node: node.one("A", read_points))
    assert broken == ([], [("unreadable", "A")])


def test_a_circle_prefers_minutes_and_converts_miles():
    circle, problems = read(
        """<BasePoint type="中心位置（度）">+25.6+125.4/</BasePoint>
        <BasePoint type="中心位置（度分）">+2536+12515/</BasePoint>
        <Axes><Axis><Direction>北東</Direction><Radius unit="海里">100</Radius></Axis></Axes>""",
        read_circle,
    )
    (axis,) = circle.axes
    assert (circle.center.longitude, axis.radius_km, axis.bearing_deg) == (125.25, 185.2, 45)
    assert problems == []


def test_a_time_id_given_to_two_periods_names_neither():
    defines = "".join(
        f'<TimeDefine timeId="{id_}"><DateTime>2024-07-0{day}T00:00:00</DateTime></TimeDefine>'
        for id_, day in ((1, 1), (2, 2), (2, 3))
    )
    xml = f'<TimeDefines>{defines}</TimeDefines><A refID="1">5</A><A refID="2">6</A>'
    (first, second), problems = read(xml, lambda n: Periods(n).series(n.children("A"), Node.number))
    assert (first.period.start.day, second) == (1, Timed(None, 6))
    assert [code for code, _ in problems] == ["unreadable", "dangling-reference"]


def test_joining_series_overwrites_nothing():
    day = Period(None, name="今日")
    rows = join(dict, a=[Timed(day, 1), Timed(day, 2), Timed(None, 3)], b=[Timed(day, 4)])
    assert rows == [Timed(day, {"a": 1, "b": 4}), Timed(day, {"a": 2}), Timed(None, {"a": 3})]


def test_an_outlook_is_flattened_to_phases():
    outlook, problems = read(
        """<Base><W>北</W><Local><AreaName>海上</AreaName><W>北東</W></Local></Base>
        <SubArea><AreaName>新島</AreaName>
        <Becoming><TimeModifier>後</TimeModifier><W>東</W></Becoming></SubArea>""",
        lambda part: read_outlook(part, lambda node: node.one("W", read_term)),
    )
    assert [(p.course, p.when, p.sub_area, p.locality, p.value.value) for p in outlook.phases] == [
        ("base", None, None, None, "北"),
        ("base", None, None, "海上", "北東"),
        ("becoming", "後", "新島", None, "東"),
    ]
    assert problems == []
