"""What every telegram of JMA's seismology schema has: quakes, early warnings and tsunamis."""

from jmacore.event import Envelope, Event
from jmacore.model import Model
from jmacore.node import Node


class SetPhrases(Model):
    """Sentences from JMA's table of fixed comments."""

    text: str | None
    codes: list[str]
    """One for each sentence. Older telegrams number them differently."""


class SeismicComments(Model):
    warning: SetPhrases | None = None
    """What to do about a tsunami or an early warning."""
    forecast: SetPhrases | None = None
    """Whether a tsunami is to be feared, and whether an early warning was issued."""
    observation: SetPhrases | None = None
    """About what was observed."""
    other: SetPhrases | None = None
    """Footnotes, such as the meaning of ＊ after a station's name."""
    free_form: str | None = None
    """Prose written for this telegram."""
    url: str | None = None


class SeismicCodeTable(Model):
    """Which of JMA's tables some of the telegram's codes come from."""

    path: str | None
    """Where those codes are in the XML, such as `Pref/Area/Code`."""
    name: str | None


class SeismicEvent(Event, kw_only=True):
    event_ids: list[str]
    """The ids in EventID: one as a rule, and one more for each quake that adds to a tsunami. They
    look like times, but are not origin times."""
    text: str | None
    """The body's prose; in a cancellation, what is withdrawn."""
    next_advisory: str | None
    """When the next telegram is due, or that there will be none."""
    comments: SeismicComments

    @property
    def key(self) -> str | None:
        return self.event_ids[0] if self.event_ids else None


class SeismicEnvelope(Envelope):
    """The fields of `SeismicEvent`."""

    event_ids: list[str]
    text: str | None
    next_advisory: str | None
    comments: SeismicComments


def read_seismic(body: Node, envelope: Envelope) -> SeismicEnvelope:
    comments = body.child("Comments")
    return SeismicEnvelope(
        **envelope,
        event_ids=(envelope["telegram"].event_id or "").split(),
        text=body.text("Text"),
        next_advisory=body.text("NextAdvisory"),
        comments=SeismicComments(
            comments.one("WarningComment", _read_phrases),
            comments.one("ForecastComment", _read_phrases),
            comments.one("ObservationComment", _read_phrases),
            comments.one("VarComment", _read_phrases),
            comments.text("FreeFormComment"),
            comments.text("URI"),
        ),
    )


def read_code_tables(*parents: Node) -> list[SeismicCodeTable]:
    return [
        SeismicCodeTable(table.attribute("xpath"), table.text())
        for parent in parents
        for table in parent.child("CodeDefine").children("Type")
    ]


def _read_phrases(node: Node) -> SetPhrases:
    return SetPhrases(node.text("Text"), (node.text("Code") or "").split())
