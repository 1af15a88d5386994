"""Rewrite a telegram in JMA's 2009 draft dialect as version 1.0, ahead of the decoders."""

from functools import cache

from lxml.etree import SubElement
from lxml.etree import _Element as Element

from jmacore.draft_tables import ATTRIBUTES, CODES, ELEMENTS, VOLCANIC_KINDS, WORDS
from jmacore.model import Model
from jmacore.node import local_name
from jmacore.tables import read_rows

_MARKS = ("{*}Type", "{*}Status")


class DraftTranslation(Model):
    """A code or word of the 2009 draft, and what the event has in its place."""

    what: str
    """The name beside a code, else the element that held the word."""
    written: str
    """As the draft telegram has it."""
    translated: str | None
    """Null for a code that has no known equivalent."""


def is_draft(root: Element) -> bool:
    # Not find(), whose paths are walked in Python.
    controls = root.iterchildren("{*}Control")
    names = {local_name(each) for control in controls for each in control.iterchildren(*_MARKS)}
    return names == {"Type"}


def modernize(root: Element) -> list[DraftTranslation]:
    """Rewrites the tree in place, and gives each distinct code or word that it replaced."""
    for path, name in ELEMENTS.items():
        for element in _find(root, path):
            element.tag = name
    _reshape(root)
    _translate_attributes(root)
    edits = _Edits()
    _translate_words(root, edits)
    _translate_prefectures(root, edits)
    _translate_weather_areas(root, edits)
    _translate_volcanic_kinds(root, edits)
    return list(edits)


class _Edits(dict[DraftTranslation, None]):
    def put(self, element: Element, what: str, text: str | None) -> None:
        written = _text(element)
        if written and written != text:
            self[DraftTranslation(what, written, text)] = None
            element.text = text


def _reshape(root: Element) -> None:
    for intensity in _find(root, "Intensity/Forecast/MaxInt"):
        intensity.tag = "ForecastInt"
        for end in ("From", "To"):
            SubElement(intensity, end).text = intensity.text
        intensity.text = None
    for direction in _find(root, "Axis/Direction"):
        if _text(direction) == "全域":
            direction.text = None
            direction.set("condition", "全域")
    # Version 1.0 has no place for these two, which only repeat their neighbors.
    for target in _find(root, "TargetArea"):
        for prefecture in target.findall("{*}Prefecture"):
            if _text(prefecture) == _name(target):
                target.remove(prefecture)
    for pref in _find(root, "Forecast/Pref"):
        of_areas = [_words(each) for each in pref.findall("{*}Area/{*}Category")]
        for category in pref.findall("{*}Category"):
            if _words(category) in of_areas:
                pref.remove(category)


def _translate_attributes(root: Element) -> None:
    for element in root.iter("{*}*"):
        for attribute, table in ATTRIBUTES.items():
            if translated := table.get(element.get(attribute, "")):
                element.set(attribute, translated)
    for speed in _find(root, "WindSpeed"):
        if speed.get("unit") == "m":
            speed.set("unit", "m/s")


def _translate_words(root: Element, edits: _Edits) -> None:
    for element in root.iter("{*}*"):
        tag, text = local_name(element), _text(element)
        if text in WORDS.get(tag, ()):
            edits.put(element, tag, WORDS[tag][text])
        name = _name(element)
        for code in element.findall("{*}Code"):
            edits.put(code, name, CODES.get((name, _text(code)), _text(code)))


def _translate_prefectures(root: Element, edits: _Edits) -> None:
    # Imported here, so that only a draft pays for loading the tables.
    from jmacore.geography import find_prefecture

    for pref in _find(root, "Observation/Pref"):
        for code in pref.findall("{*}Code"):
            edits.put(code, _name(pref), find_prefecture(_name(pref)))
    # An early warning's headline already has the four-digit codes that its body has today.
    headlined = {_name(area): area.findtext("{*}Code") for area in _find(root, "Areas/Area")}
    for pref in _find(root, "Forecast/Pref"):
        for code in pref.findall("{*}Code"):
            edits.put(code, _name(pref), headlined.get(_name(pref), code.text))


def _translate_weather_areas(root: Element, edits: _Edits) -> None:
    """Beyond the printed samples, an area goes by its name within its prefecture."""
    from jmacore.geography import MUNICIPALITIES, prefecture_of

    if not (_find(root, "Body/Warning") or _find(root, "Body/TargetArea")):
        return
    areas = _find(root, "Area") + _find(root, "TargetArea")
    codes = [(area, code) for area in areas for code in area.findall("{*}Code")]
    prefectures = {prefecture_of(_text(code)) for _, code in codes if _text(code) in MUNICIPALITIES}
    for area, code in codes:
        written = _text(code)
        if len(written) not in (4, 5):
            continue
        found = _areas_by_name().get(_name(area), [])
        found = [each for each in found if not prefectures or prefecture_of(each) in prefectures]
        if len(found) > 1:
            # A subdivision and its district may share a name. In both schemes, the wider ends in 0.
            found = [each for each in found if each.endswith("0") == written.endswith("0")]
        if len(found) == 1:
            edits.put(code, _name(area), found[0])


@cache
def _areas_by_name() -> dict[str, list[str]]:
    areas: dict[str, list[str]] = {}
    for code, name in read_rows("draft_areas.tsv"):
        areas.setdefault(name, []).append(code)
    return areas


def _translate_volcanic_kinds(root: Element, edits: _Edits) -> None:
    if not _find(root, "Body/VolcanoInfo"):
        return
    for kind in _find(root, "Kind") + _find(root, "LastKind"):
        name = _name(kind)
        key = name.partition("（")[0] if name.startswith("レベル") else name
        for code in kind.findall("{*}Code"):
            edits.put(code, name, VOLCANIC_KINDS.get(key))


def _find(root: Element, path: str) -> list[Element]:
    return root.findall(".//{*}" + path.replace("/", "/{*}"))


def _text(element: Element) -> str:
    return (element.text or "").strip()


def _name(element: Element) -> str:
    return (element.findtext("{*}Name") or "").strip()


def _words(element: Element) -> list[str]:
    return " ".join(element.itertext()).split()
