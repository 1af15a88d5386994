"""The `jmabus` command."""

from pkgutil import resolve_name

import click

from jmacore.errors import JmaError

# Named and not imported, so that each command loads only what it needs.
_COMMANDS = {
    "up": "up:up",
    "demo": "demo:demo",
    "decode": "decode:decode",
    "render": "render:render",
    "history": "history:history",
    "replay": "replay:replay",
    "alerts": "alerts:alerts",
    "tail": "tail:tail",
    "trace": "trace:trace",
    "dead": "dead:dead",
    "gaps": "gaps:gaps",
    "rebuild": "rebuild:rebuild",
    "schema": "schema:schema",
    "receiver": "receiver:receiver",
    "archiver": "stages:archiver",
    "decoder": "stages:decoder",
    "projector": "stages:projector",
    "lanes": "stages:lanes",
    "api": "api:api",
    "notifier": "notifier:notifier",
}


class _Jmabus(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        target = _COMMANDS.get(cmd_name)
        return resolve_name(f"jma_cli.commands.{target}") if target else None

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except JmaError as error:
            raise click.ClickException(str(error)) from error


@click.group(cls=_Jmabus, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="jmabus", prog_name="jmabus")
def main() -> None:
    """JMA's XML telegrams as typed events and current state, on NATS.

    Each setting is a flag, or else a JMABUS_* variable. The exit status is 0 on success, 1 when
    some input failed, and 2 for a wrong call.
    """
