"""Query values as people type them."""

import re
from datetime import datetime
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator

from jmacore.jst import jst_unless_said


def restore_plus(text: str) -> str:
    """A `+` that is not escaped in a URL arrives as a space: in `5+`, or before an offset."""
    return re.sub(r"(?<=^[56]) $|(?<=:\d\d) (?=\d\d:?\d\d$)", "+", text)


Time = Annotated[datetime, BeforeValidator(restore_plus), AfterValidator(jst_unless_said)]
