"""The table of settings, which `python -m tests.deploy.settings` makes from the commands."""

import re
from pathlib import Path

import click

from jma_cli.main import main

PAGE = Path(__file__).parents[2] / "docs/settings.md"
_TABLE = re.compile(r"^\| Variable \| Flag .*\n(\|.*\n)*", re.MULTILINE)
_SERVICES = ["receiver", "archiver", "decoder", "projector", "lanes", "api"]
# No flags, since any user of the machine can read a command line.
SECRETS = {
    "JMABUS_NATS_PASSWORD": ("JMABUS_NATS_USER", "The user's password."),
    "JMABUS_DMDATA_KEY": ("JMABUS_DMDATA_URL", "A dmdata.jp API key. It turns dmdata on."),
    "JMABUS_PUSH_TOKEN": (
        "JMABUS_PUSH_RATE",
        "The bearer token of POST /v1/ingest. It turns push on.",
    ),
}
_MEANINGS = {
    "JMABUS_HTTP_HOST": "The address to listen on. The image sets 0.0.0.0.",
    "JMABUS_HTTP_PORT": "0 takes any free port. The image sets 8080.",
    "JMABUS_LOG_LEVEL": "debug, info, warning or error.",
    "JMABUS_LOG_FORMAT": "json, text, or auto for text on a terminal.",
    "JMABUS_ARCHIVE": "The archive's folder.",
    "JMABUS_REPLICAS": "Copies of each stream; 1 at first.",
    "JMABUS_HEARTBEAT_INTERVAL": "Seconds between a source's heartbeats.",
}


def documented_table():
    return _TABLE.search(PAGE.read_text())[0]


def documented_variables():
    return set(re.findall(r"^\| `(JMABUS_\w+)`", documented_table(), re.MULTILINE))


def table():
    uses = {}
    for name in main.list_commands(None):
        for option in _options(main.get_command(None, name)):
            uses.setdefault(option.envvar, {})[name] = option
    rows = {}
    for variable, options in uses.items():
        option = list(options.values())[-1]
        meaning = _MEANINGS.get(variable) or option.help or ""
        rows[variable] = [f"`{option.opts[0]}`", _defaults(options), _named(options), meaning]
    for variable, (beside, meaning) in SECRETS.items():
        rows[variable] = ["none", "", _named(uses[beside]), meaning]
    lines = [f"| `{variable}` | {' | '.join(cells)} |" for variable, cells in sorted(rows.items())]
    head = ["| Variable | Flag | Default | Commands | Meaning |", "|---|---|---|---|---|"]
    return "\n".join([*head, *lines, ""])


def _options(command):
    for each in getattr(command, "commands", {}).values():
        yield from _options(each)
    yield from (each for each in command.params if isinstance(each, click.Option) and each.envvar)


def _defaults(options):
    users = {}
    for name, option in options.items():
        if isinstance(default := option.default, str | int | float) and default is not False:
            users.setdefault(default if isinstance(default, str) else f"{default:g}", []).append(
                name
            )
    if len(users) == 1:
        return f"`{next(iter(users))}`"
    return "; ".join(f"`{default}` ({_named(names)})" for default, names in users.items())


def _named(commands):
    if not set(commands) >= set(_SERVICES):
        return ", ".join(commands)
    return ", ".join(["services", *(name for name in commands if name not in _SERVICES)])


if __name__ == "__main__":
    PAGE.write_text(PAGE.read_text().replace(documented_table(), table()))
