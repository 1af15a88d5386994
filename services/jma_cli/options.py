"""Options that come from a flag, else from a JMABUS_* variable, and groups of them."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

F = TypeVar("F", bound=Callable[..., Any])
Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

POSITIVE = click.FloatRange(min=0, min_open=True)
PORT = click.IntRange(0, 65535)
FOLDER = click.Path(file_okay=False, path_type=Path)
# Not checked here: a missing file is one input that failed, and the others go through.
INPUT = click.Path(readable=False, allow_dash=True, path_type=Path)


def setting(flag: str, *names: str, **options: Any) -> Callable[[F], F]:
    variable = "JMABUS_" + flag.partition("/")[0].removeprefix("--").replace("-", "_").upper()
    options = {"envvar": variable, "show_envvar": True, "show_default": True, **options}
    return click.option(flag, *names, **options)


def group(name: str, build: Callable[..., object], *options: Decorator) -> Decorator:
    """Adds `options` to a command, which is given `build(**their values)` as `name`."""
    own = build.__code__.co_varnames[: build.__code__.co_argcount]

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        @functools.wraps(command)
        def with_group(**values: Any) -> Any:
            built = build(**{key: values.pop(key) for key in own if key in values})
            return command(**values, **({name: built} if name else {}))

        decorated: Callable[..., Any] = with_group
        for option in reversed(options):
            decorated = option(decorated)
        return decorated

    return decorate


class Listed(click.ParamType[tuple[str, ...]]):
    """Values with commas between, for an option that may also be repeated."""

    name = "list"

    def __init__(self, choices: tuple[str, ...] = ()) -> None:
        self._choices = choices

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> tuple[str, ...]:
        parts = tuple(part.strip() for part in value.split(",") if part.strip())
        for part in parts:
            if self._choices and part not in self._choices:
                self.fail(f"{part!r} is not one of {', '.join(self._choices)}", param, ctx)
        return parts


def listed(flag: str, name: str, choices: tuple[str, ...] = (), **options: Any) -> Callable[[F], F]:
    """A repeatable setting, given to the command as one tuple with no repeats."""

    def flatten(_: object, __: object, groups: tuple[tuple[str, ...], ...]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(value for values in groups for value in values))

    return setting(flag, name, type=Listed(choices), multiple=True, callback=flatten, **options)
