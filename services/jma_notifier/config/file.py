"""Reading the file, with every mistake in it named by its line."""

import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from jma_notifier.config.table import Mistake, Table
from jma_notifier.config.text import Section, decoded, sections_of
from jma_notifier.webhook import Webhook
from jmacore.errors import JmaError

_TABLE = "webhook"
_POSITION = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)")
_LOOKALIKES = re.compile("[“”‘’＂＇＝，、［］　\xa0]")


class WebhookFileError(JmaError):
    def __init__(self, path: Path, mistakes: list[Mistake]) -> None:
        self.mistakes = sorted(mistakes)
        lines = (f"{path}:{line}: {text}" if line else f"{path}: {text}" for line, text in mistakes)
        super().__init__("\n".join(lines))


def read_webhooks(path: Path, environment: Mapping[str, str]) -> list[Webhook]:
    """All or none: a webhook that was skipped would be a site that is never warned."""
    text, document = _parse(path)
    sections = sections_of(text)
    mistakes = [
        Mistake(_line_of(key, sections), f"{key!r} is not known: start each with [[{_TABLE}]]")
        for key in document
        if key != _TABLE
    ]
    tables = document.get(_TABLE, [])
    if not (isinstance(tables, list) and all(isinstance(each, dict) for each in tables)):
        mistakes.append(Mistake(_line_of(_TABLE, sections), f"write [[{_TABLE}]], in two brackets"))
        tables = []
    if not (tables or mistakes):
        mistakes.append(Mistake(0, f"it has no [[{_TABLE}]]"))
    own = [section for section in sections if section.name == _TABLE]
    webhooks: list[Webhook] = []
    first_lines: dict[str, int] = {}
    for number, values in enumerate(tables):
        section = own[number] if len(own) == len(tables) else sections[0]
        table = Table(values, section, path.parent, environment)
        webhooks += filter(None, [table.read()])
        mistakes += table.mistakes
        if isinstance(name := values.get("name"), str):
            line = section.line_of("name")
            if name in first_lines:
                mistakes.append(Mistake(line, f"line {first_lines[name]} has this name too"))
            first_lines.setdefault(name, line)
    if mistakes:
        raise WebhookFileError(path, sorted(mistakes))
    return webhooks


def _parse(path: Path) -> tuple[str, dict[str, Any]]:
    try:
        text = decoded(path.read_bytes())
        return text, tomllib.loads(text)
    except OSError as error:
        mistake = Mistake(0, f"cannot be read: {error.strerror}")
    except UnicodeDecodeError:
        mistake = Mistake(0, "is not text: save it as UTF-8")
    except tomllib.TOMLDecodeError as error:
        mistake = _syntax_mistake(str(error), text.split("\n"))
    raise WebhookFileError(path, [mistake])


def _syntax_mistake(message: str, lines: list[str]) -> Mistake:
    position = _POSITION.search(message)
    number = int(position[1]) if position and position[1] else len(lines)
    text = f"this is not TOML ({_POSITION.sub('', message)})"
    if lookalike := _LOOKALIKES.search(lines[number - 1]):
        text += f": type ASCII in place of {lookalike[0]!r}"
    elif "\\" in lines[number - 1]:
        text += ": put a path with backslashes in single quotes"
    return Mistake(number, text)


def _line_of(key: str, sections: list[Section]) -> int:
    named = (each.start for each in sections if each.name.partition(".")[0] == key)
    return next(named, sections[0].line_of(key))
