"""Bytes in, one typed event out."""

import gc
from collections.abc import Callable
from functools import cache
from importlib import import_module

from jmacore import catalog
from jmacore.document import Document, parse_document
from jmacore.elements.headline import read_highlights
from jmacore.envelope_checks import check_envelope
from jmacore.event import Envelope, Event
from jmacore.node import Node, Reading
from jmacore.problems import ProblemCode
from jmacore.telegram import Telegram, read_telegram

Decoder = Callable[[Node, Envelope], Event]


def decode(data: bytes, *, code: str | None = None, name: str | None = None) -> Event:
    """Decode one telegram, whatever its packing and encoding.

    `code` (from the source's metadata) and `name` (a URL or file name) help to tell apart the codes
    that share a title. Faults inside a telegram go into the event's `problems`; only bytes that
    are no telegram raise NotATelegramError.
    """
    # An event is a tree, so the collector would walk its thousands of lists and free nothing.
    # Only a thread that will switch it on again may switch it off.
    if not gc.isenabled():
        return _decode(data, code, name)
    gc.disable()
    try:
        return _decode(data, code, name)
    finally:
        gc.enable()


def _decode(data: bytes, code: str | None, name: str | None) -> Event:
    document = parse_document(data)
    reading = Reading()
    report = Node(document.root, reading)
    control, head = report.child("Control"), report.child("Head", required=True)
    telegram = read_telegram(document, control, head, code=code, name=name)
    event_type = catalog.event_type(telegram.code, telegram.title)
    headline = head.child("Headline", required=True)
    body = report.child("Body", required=True)
    check_envelope(telegram, event_type, report, body)
    if not headline.has("Text"):  # It may be empty.
        headline.report(ProblemCode.MISSING, "Text")
    envelope = Envelope(
        telegram=telegram,
        headline=headline.text("Text"),
        highlights=read_highlights(headline),
        problems=reading.problems,
    )
    event = decoder_for(event_type)(body, envelope)
    reading.finish()
    return event


def identify(document: Document, *, code: str | None = None, name: str | None = None) -> Telegram:
    """The envelope alone, without the cost of decoding the body."""
    report = Node(document.root, Reading())
    control, head = report.child("Control"), report.child("Head")
    return read_telegram(document, control, head, code=code, name=name)


@cache
def decoder_for(event_type: str) -> Decoder:
    """The `decode` of the module named after the type: `marine.sea-ice` is `marine.sea_ice`.

    Imported on first use, so that decoding one file does not load every family.
    """
    decoder: Decoder = import_module("jmacore." + event_type.replace("-", "_")).decode
    return decoder
