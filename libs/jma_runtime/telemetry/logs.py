"""Logs on standard error: JSON lines with trace ids, or readable ones on a terminal."""

import json
import logging
import sys
from datetime import UTC, datetime

from jma_runtime.telemetry.tracing import current_trace_id

_STANDARD_FIELDS = {*vars(logging.makeLogRecord({})), "message", "asctime", "color_message"}


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
            **{name: value for name, value in vars(record).items() if name not in _STANDARD_FIELDS},
        }
        if trace_id := current_trace_id():
            line["trace_id"] = trace_id
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        return json.dumps(line, ensure_ascii=False, default=str)


def configure(level: str, form: str) -> None:
    """`form` is `json`, `text`, or `auto` for text on a terminal."""
    handler = logging.StreamHandler(sys.stderr)
    if form == "text" or (form == "auto" and sys.stderr.isatty()):
        handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)-7s %(message)s", "%X"))
    else:
        handler.setFormatter(JsonFormatter())
    logging.basicConfig(level=level.upper(), handlers=[handler], force=True)
    # Below this level they log whole URLs and headers, which may hold a key or a ticket.
    for name in ("httpx", "httpcore", "websockets", "uvicorn", "urllib3", "asyncio"):
        logging.getLogger(name).setLevel(logging.WARNING)


def current_flags() -> list[str]:
    """The flags that make another jmabus process log as this one does."""
    root = logging.getLogger()
    as_json = any(isinstance(handler.formatter, JsonFormatter) for handler in root.handlers)
    level = logging.getLevelName(root.level)
    return ["--log-level", level, "--log-format", "json" if as_json else "text"]
