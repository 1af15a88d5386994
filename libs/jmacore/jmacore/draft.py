"""Rewrite a telegram in JMA's 2009 draft dialect as version 1.0, ahead of the decoders."""

from lxml.etree import _Element as Element

_RENAMED = {
    "Control/Type": "Status",
    "Head/ID": "EventID",
    "Head/InfoStatus": "InfoType",
    "Headline/Informations": "Information",
}


def is_draft(root: Element) -> bool:
    return root.find("{*}Control/{*}Type") is not None and root.find("{*}Control/{*}Status") is None


def modernize(root: Element) -> None:
    for path, name in _RENAMED.items():
        for element in root.findall(".//{*}" + path.replace("/", "/{*}")):
            element.tag = name
