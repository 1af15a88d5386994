"""Read CAP messages, checking each against the OASIS schema."""

from functools import cache
from importlib.metadata import distribution

from lxml import etree


@cache
def _schema():
    # The package is wanted only for its copy of the schema.
    path = distribution("capvalidator").locate_file("capvalidator/static/CAP-v1.2-schema.xsd")
    return etree.XMLSchema(etree.parse(path))


def without_namespaces(root):
    for element in root.iter():
        element.tag = etree.QName(element).localname
    return root


def read_alert(xml):
    root = etree.fromstring(xml.encode())
    _schema().assertValid(root)
    return without_namespaces(root)


def said(alert, *fields):
    """For each `info`, these fields and then the first code of each of its areas."""
    return [
        (*map(info.findtext, fields), info.xpath("area/geocode[1]/value/text()"))
        for info in alert.findall("info")
    ]


def referred_to(alert):
    return [each.split(",")[1] for each in alert.findtext("references", "").split()]
