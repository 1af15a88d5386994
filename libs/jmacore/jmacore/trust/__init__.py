"""How far an answer can be trusted: one account of what is not known, and one judge of it."""

from jmacore.trust.evidence import Account, Evidence
from jmacore.trust.gaps import Gap, GapCause, Touch
from jmacore.trust.judging import Standing, judge
from jmacore.trust.question import Question

__all__ = ["Account", "Evidence", "Gap", "GapCause", "Question", "Standing", "Touch", "judge"]
