"""The prose and contacts that close many meteorological telegrams."""

from jmacore.elements.measures import Note, read_note
from jmacore.model import Model
from jmacore.node import Node


class Remarks(Model):
    """A body's Notice and Comment."""

    notices: list[str]
    """Announcements about the telegram itself, such as what a correction corrects."""
    comments: list[Note]
    comment_codes: list[str]
    """JMA's codes for set phrases among the comments."""


class Office(Model):
    """An office to ask about the telegram."""

    role: str | None
    """Whose office it is, such as 気象庁 or 都道府県."""
    code: str | None
    name: str | None
    contact: str | None
    url: str | None


def read_remarks(body: Node) -> Remarks:
    comment = body.child("Comment")
    codes = (comment.text("Code") or "").split()
    return Remarks(body.texts("Notice"), comment.each("Text", read_note), codes)


def read_offices(body: Node) -> list[Office]:
    return [
        Office(
            office.attribute("type"),
            office.text("Code"),
            office.text("Name"),
            office.text("ContactInfo"),
            office.text("URI"),
        )
        for office in body.child("OfficeInfo").children("Office")
    ]
