"""Japan Standard Time, which a time with no offset is taken to be in."""

from datetime import datetime, timedelta, timezone

JST = timezone(timedelta(hours=9))


def jst_unless_said(time: datetime) -> datetime:
    return time if time.tzinfo else time.replace(tzinfo=JST)
