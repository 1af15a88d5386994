"""What a decoder could not read."""

from jmacore.model import Model, OpenEnum


class ProblemCode(OpenEnum):
    MISSING = "missing"
    UNREADABLE = "unreadable"
    UNKNOWN_VALUE = "unknown-value"
    UNREAD_ELEMENT = "unread-element"
    DANGLING_REFERENCE = "dangling-reference"
    CONTRADICTION = "contradiction"
    TOO_MANY = "too-many"
    UNKNOWN = "unknown"


class Problem(Model):
    """One field that is unknown because the telegram is faulty, or newer than the decoder."""

    code: ProblemCode
    """`missing`: a required element or attribute is absent or empty. `unreadable`: its text is no
    number, time or coordinate. `unknown-value`: a code or word that the decoder does not know.
    `unread-element`: no decoder reads it. `dangling-reference`: a refID names no period.
    `contradiction`: another part of the telegram says otherwise. `too-many`: the list was cut
    short here."""
    path: str
    """Where in the XML, without prefixes: `Body/Warning[4]/Item[2]/Area/Code`."""
    text: str | None = None
    """The text found there, up to 200 characters."""
