"""Every element and attribute that JMA's XSD allows beside those of a telegram, tried in turn."""

from functools import cache

import msgspec
from lxml import etree

import jmacore
from tests.support import corpus
from tests.support.values import is_kept

_XS = "{http://www.w3.org/2001/XMLSchema}"
# A value of each built-in type that no sample has.
_MARKS = {
    "dateTime": "2031-05-06T07:08:09+09:00",
    "duration": "PT77H",
    "boolean": "true",
    **dict.fromkeys(("float", "double", "decimal", "nullablefloat"), "77.25"),
    **dict.fromkeys(("int", "integer", "byte", "short", "nullableinteger"), "117"),
    **dict.fromkeys(("unsignedByte", "unsignedShort", "unsignedInt"), "117"),
}
_TEXT_MARK = "見本の値"


@cache
def _declarations():
    """The schemas' named types and top-level elements, by `(tag, namespace, name)`."""
    corpus.require()
    found = {}
    for file in sorted((corpus.ROOT / "spec/xsd").glob("*.xsd")):
        schema = etree.parse(file).getroot()
        for each in schema.iterchildren(etree.Element):
            found[each.tag, schema.get("targetNamespace"), each.get("name")] = each
    return found


def _named(tag, user, name):
    prefix, _, local = name.partition(":")
    return _declarations().get((_XS + tag, user.nsmap.get(prefix), local))


def _type_of(declaration):
    """A complex type, or None for a simple one."""
    if name := declaration.get("type"):
        return _named("complexType", declaration, name)
    return declaration.find(_XS + "complexType")


def _children(declaration):
    type_ = _type_of(declaration)
    found = {}
    for each in () if type_ is None else type_.iter(_XS + "element"):
        child = _named("element", each, each.get("ref")) if each.get("ref") else each
        namespace = child.getroottree().getroot().get("targetNamespace")
        found[f"{{{namespace}}}{child.get('name')}"] = child
    return found


def _attributes(declaration):
    type_ = _type_of(declaration)
    return [] if type_ is None else list(type_.iter(_XS + "attribute"))


def _mark(declaration):
    type_ = _type_of(declaration)
    extension = None if type_ is None else type_.find(f".//{_XS}extension")
    name = declaration.get("type", "") if extension is None else extension.get("base")
    return _MARKS.get(name.partition(":")[2], _TEXT_MARK)


def _fill(element, declaration):
    """Gives the element one value, at its first leaf."""
    for tag, child in _children(declaration).items():
        return _fill(etree.SubElement(element, tag), child)
    element.text = _mark(declaration)
    return element.text


def _trials(element, declaration, path):
    """`(path, change)` for each value: `change()` is a generator that sets it, then undoes it."""

    def attribute(name, mark):
        old = element.get(name)
        element.set(name, mark)
        yield mark
        element.set(name, old) if old is not None else element.attrib.pop(name)

    def text():
        old, element.text = element.text, _mark(declaration)
        yield element.text
        element.text = old

    def child(tag, declared):
        added = etree.SubElement(element, tag)
        yield _fill(added, declared)
        element.remove(added)

    for each in _attributes(declaration):
        yield f"{path}/@{each.get('name')}", attribute(each.get("name"), _mark(each))
    allowed = _children(declaration)
    if not allowed:
        yield path, text()
    for tag, declared in allowed.items():
        below = f"{path}/{declared.get('name')}"
        for present in element.findall(tag):
            yield from _trials(present, declared, below)
        if element.find(tag) is None:
            yield below + "+", child(tag, declared)


def silently_dropped(xml, tried, *, name=None):
    """The paths whose value is neither in the event nor a problem. Those in `tried` are skipped.

    The telegram's own values are replaced, one at a time. A path that ends in `+` was added.
    """
    root = _thinned(etree.fromstring(xml))
    body = root.find("{*}Body")
    declaration = _declarations()[_XS + "element", etree.QName(body).namespace, "Body"]
    whole, dropped = jmacore.decode(etree.tostring(root), name=name), []
    for path, change in _trials(body, declaration, "Body"):
        if path in tried:
            continue
        tried.add(path)
        for mark in change:
            event = jmacore.decode(etree.tostring(root, encoding="utf-8"), name=name)
            is_same = _content(event) == _content(whole)
            if is_same or (event.problems == whole.problems and not _shows(event, mark)):
                dropped.append(path.removesuffix("+"))
    return dropped


def _content(event):
    return msgspec.structs.replace(event, telegram=None)


def _shows(event, mark):
    # A flag, a period's number or a duration is turned into something else, so a change will do.
    return mark in ("true", "117", "PT77H") or is_kept(mark, msgspec.json.encode(event))


def _thinned(root):
    """With one of each shape of sibling, and no headline lists, which would then disagree."""
    for element in root.findall(".//{*}Headline/{*}Information"):
        element.getparent().remove(element)
    pending = [root.find("{*}Body")]
    while pending:
        parent, shapes = pending.pop(), set()
        for child in list(parent.iterchildren(etree.Element)):
            shape = frozenset((each.tag, each.get("type")) for each in child.iter())
            if shape in shapes and len(child) and not child.tag.endswith("TimeDefine"):
                parent.remove(child)
            else:
                shapes.add(shape)
                pending.append(child)
    return root
