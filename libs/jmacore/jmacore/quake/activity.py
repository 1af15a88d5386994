"""Information on seismic activity: VXSE56."""

from jmacore.event import Envelope
from jmacore.node import Node
from jmacore.problems import ProblemCode
from jmacore.quake.base import SeismicEvent, read_seismic


class QuakeActivity(SeismicEvent, tag="quake.activity", kw_only=True):
    """Prose, in `text`, about a swarm, a large quake or a press release."""

    name: str | None
    """The name that JMA has given to a damaging quake."""
    english_name: str | None
    """In full-width letters, as JMA writes it."""


def decode(body: Node, envelope: Envelope) -> QuakeActivity:
    naming, seismic = body.child("Naming"), read_seismic(body, envelope)
    if seismic["text"] is None:
        body.report(ProblemCode.MISSING, "Text")
    return QuakeActivity(**seismic, name=naming.text(), english_name=naming.attribute("english"))
