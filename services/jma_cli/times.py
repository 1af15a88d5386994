"""Times as people type them."""

import re
from datetime import UTC, datetime, timedelta
from typing import Any

import click

from jmacore.jst import jst_unless_said

_AGO = re.compile(r"(\d{1,5})([smhd])")
_SECONDS = {"s": 1, "m": 60, "h": 3600, "d": 86_400}


class _Time(click.ParamType[datetime]):
    name = "time"

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> datetime:
        if match := _AGO.fullmatch(value):
            return datetime.now(UTC) - timedelta(seconds=int(match[1]) * _SECONDS[match[2]])
        try:
            time = datetime.fromisoformat(value)
        except ValueError:
            self.fail(f"{value!r} is not like 2011-03-11T14:49, or like 10m for ten minutes ago")
        return jst_unless_said(time)


TIME = _Time()
