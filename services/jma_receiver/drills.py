"""Marking a telegram as a drill in its own XML, so that no later stage can take it for real."""

import re

_PREFIX = r"(?:[\w.-]+:)?"
_CONTROL = re.compile(
    rf"(<({_PREFIX})Control(?:\s[^>]*)?>)(.*?)(</\2Control\s*>)".encode(), re.DOTALL
)
# The 2009 draft calls it Type.
_STATUS = re.compile(
    rf"(<({_PREFIX}(?:Status|Type))(?:\s[^>]*?)?)(?:/>|>.*?</\2\s*>)".encode(), re.DOTALL
)
_DRILL = "訓練".encode()


def mark_as_drill(xml: bytes) -> bytes:
    """Whatever Control/Status says, and also where there is none. The caller checks the result."""

    def mark(control: re.Match[bytes]) -> bytes:
        opening, prefix, content, closing = control.groups()
        content, count = _STATUS.subn(rb"\1>" + _DRILL + rb"</\2>", content)
        added = b"" if count else b"<%sStatus>%s</%sStatus>" % (prefix, _DRILL, prefix)
        return opening + content + added + closing

    return _CONTROL.sub(mark, xml, 1)
