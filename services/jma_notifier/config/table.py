"""One `[[webhook]]` table. No mistake quotes a URL or a secret, or what may be one."""

import difflib
import re
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import httpx

from jma_notifier.config.text import Section, decoded
from jma_notifier.signing import SECRET_PREFIX, read_secret
from jma_notifier.webhook import Webhook
from jmacore.alerts import AlertSelection

_FORMATS = ("json", "slack")
_LANGUAGES = ("ja", "en")
# By the argument of `AlertSelection.of`. The singular is the name of the route's parameter.
_LISTS = {name: (name, name.removesuffix("s")) for name in ("places", "prefectures", "hazards")}
_KEYS = (
    *("name", "url", "url_env", "url_file", "secret_env", "secret_file"),
    *("format", "lang", "min_severity", "reach"),
    *(key for keys in _LISTS.values() for key in keys),
)
_NAME = re.compile(r"\w[\w .-]{0,63}")
_VARIABLE = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_MOST_SECRETS = 2
_MAKE_SECRET = f'make one with: echo "{SECRET_PREFIX}$(openssl rand -base64 32)"'


class Mistake(NamedTuple):
    line: int
    """0 for the file as a whole."""
    text: str


class Table:
    def __init__(
        self,
        values: Mapping[str, Any],
        section: Section,
        folder: Path,
        environment: Mapping[str, str],
    ) -> None:
        self.mistakes: list[Mistake] = []
        self._values = values
        self._section = section
        self._folder = folder
        self._environment = environment

    def read(self) -> Webhook | None:
        """None when it has mistakes."""
        for key in self._values:
            self._check_key(key)
        form = self._choice("format", _FORMATS)
        name, url, lang = self._name(), self._url(), self._choice("lang", _LANGUAGES)
        secrets, selection = self._secrets(needed=form == "json"), self._selection()
        if self.mistakes or url is None or selection is None:
            return None
        return Webhook(
            name=name, url=url, secrets=secrets, selection=selection, format=form, lang=lang
        )

    def _fault(self, key: str | None, text: str, value: object = None) -> None:
        self.mistakes.append(Mistake(self._section.line_of(key, value), text))

    def _check_key(self, key: str) -> None:
        if key == "secret":
            self._fault(key, "a secret does not go in this file: give secret_env or secret_file")
        elif key not in _KEYS:
            near = difflib.get_close_matches(key.lower(), _KEYS, 1)
            advice = f"did you mean {near[0]}?" if near else f"give {', '.join(_KEYS)}"
            self._fault(key, f"{key!r} is not known: {advice}")

    def _text(self, key: str) -> str | None:
        value = self._values.get(key)
        if value is None or (isinstance(value, str) and value.strip()):
            return value and value.strip()
        self._fault(key, f"{key} must be some text, in quotes")
        return None

    def _texts(self, key: str) -> list[str]:
        """One, or a list. A code may be written as a number."""
        value = self._values.get(key, [])
        items = value if isinstance(value, list) else [value]
        if key in self._values and not items:
            self._fault(key, f"{key} is empty: list some, or leave it out")
        elif all(type(each) in (str, int) and str(each).strip() for each in items):
            return [str(each).strip() for each in items]
        else:
            self._fault(key, f"{key} must be a list of texts, each in quotes")
        return []

    def _choice(self, key: str, choices: tuple[str, ...]) -> str:
        text = self._text(key) or choices[0]
        if text not in choices:
            self._fault(key, f"{text!r} is no {key}: give {' or '.join(choices)}")
        return text

    def _name(self) -> str:
        name = self._text("name")
        if "name" not in self._values:
            self._fault(None, "this webhook has no name")
        elif name and not _NAME.fullmatch(name):
            self._fault("name", "a name is up to 64 letters, digits, spaces, dots, - and _")
        return name or ""

    def _url(self) -> httpx.URL | None:
        keys = [key for key in ("url", "url_env", "url_file") if key in self._values]
        if len(keys) != 1:
            self._fault(keys[-1] if keys else None, "give one of url, url_env and url_file")
            return None
        key = keys[0]
        text = self._text(key)
        if text and key != "url":
            text = self._look_up(key, text)
        if not text:
            return None
        try:
            url = httpx.URL(text)
            whole = url.scheme in ("http", "https") and url.host and 0 < (url.port or 1) < 2**16
        except (httpx.InvalidURL, ValueError):
            whole = False
        if whole and not re.search(r"\s", text):
            return url
        self._fault(key, f"{key} must give one URL, like https://example.com/jma")
        return None

    def _secrets(self, *, needed: bool) -> tuple[bytes, ...]:
        keys = [key for key in ("secret_env", "secret_file") if key in self._values]
        if needed and not keys and "secret" not in self._values:
            self._fault(None, f"give secret_env or secret_file; {_MAKE_SECRET}")
        secrets = tuple(dict.fromkeys(each for key in keys for each in self._secrets_in(key)))
        if len(secrets) > _MOST_SECRETS:
            self._fault(keys[-1], "give one secret, or two during a rotation")
        return secrets

    def _secrets_in(self, key: str) -> Iterator[bytes]:
        for name in self._texts(key):
            for text in (self._look_up(key, name) or "").split():
                try:
                    yield read_secret(text)
                except ValueError as error:
                    self._fault(key, f"the secret in {name} {error}; {_MAKE_SECRET}", name)
                    break

    def _look_up(self, key: str, name: str) -> str | None:
        """What the variable or the file holds."""
        kind = "variable" if key.endswith("_env") else "file"
        is_value = name.startswith(SECRET_PREFIX) or "://" in name
        if is_value or (kind == "variable" and not _VARIABLE.fullmatch(name)):
            self._fault(key, f"{key} takes the name of a {kind}, and not what it holds")
            return None
        try:
            if kind == "variable":
                text, cause = self._environment.get(name, ""), "is not set"
            else:
                text, cause = decoded((self._folder / name).read_bytes()), "is empty"
        except OSError as error:
            text, cause = "", f"cannot be read: {error.strerror}"
        except ValueError:
            text, cause = "", "is not text"
        if not text.strip():
            self._fault(key, f"the {kind} {name} {cause}", name)
        return text.strip() or None

    def _selection(self) -> AlertSelection | None:
        """Each filter is tried alone first, so that all the wrong ones are named."""
        found = len(self.mistakes)
        given: dict[str, Any] = {name: [] for name in _LISTS}
        for name, keys in _LISTS.items():
            for key in keys:
                for text in self._texts(key):
                    given[name].append(text)
                    self._select({name: text}, key, text)
        for key in ("min_severity", "reach"):
            given[key] = self._text(key)
            self._select({key: given[key]}, key)
        hazards = "hazard" if "hazard" in self._values else "hazards"
        return self._select(given, hazards) if len(self.mistakes) == found else None

    def _select(
        self, filters: dict[str, Any], key: str, value: str | None = None
    ) -> AlertSelection | None:
        build: Callable[..., AlertSelection] = AlertSelection.of
        try:
            return build(**filters)
        except ValueError as error:
            self._fault(key, str(error), value)
            return None
