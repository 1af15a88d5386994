"""`jmabus render`."""

import sys
from pathlib import Path

import click

import jmacore
from jma_cli.cap_sender import cap_sender_option
from jma_cli.inputs import Failures
from jma_cli.options import INPUT
from jma_cli.terminal import wants_color
from jma_render import forms
from jma_runtime.files import find_telegrams

_FIVE_DAYS = "five-days"


@click.command()
@click.argument("file", type=INPUT, nargs=-1, required=True)
@click.option(
    "--as", "form", type=click.Choice([*forms.FORMS, _FIVE_DAYS]), default="text", show_default=True
)
@click.option(
    "--html/--no-html", default=None, help="A table or timeline is HTML, unless on a terminal."
)
@click.option("--wide-symbols", is_flag=True, help="Align a table for a font that draws ● wide.")
@click.option("--header", is_flag=True, help="Start a warning bulletin with its routing header.")
@click.option("--code", help="The data type code, where the file's name and title leave it open.")
@cap_sender_option("jmabus")
def render(
    file: tuple[Path, ...],
    form: str,
    html: bool | None,
    wide_symbols: bool,
    header: bool,
    code: str | None,
    cap_sender: str | None,
) -> None:
    """Print telegrams as people read them. No bus is needed.

    Each is printed by itself, but five-days makes one chart of a VPFD60 or VPFD61 and a VPFW60.
    """
    if header and form != "text":
        raise click.UsageError("--header goes with --as text.")
    if html is None:
        html = form in ("table", "timeline", _FIVE_DAYS) and not sys.stdout.isatty()
    color = wants_color()
    failures = Failures()
    halves = []
    for found in find_telegrams(file):
        with failures.reporting(found.name):
            event = jmacore.decode(found.read(), code=code, name=found.name)
            if form == _FIVE_DAYS:
                halves.append(event)
                continue
            _print(
                forms.render(
                    event,
                    form,
                    html=html,
                    color=color,
                    wide_symbols=wide_symbols,
                    header=header,
                    cap_sender=cap_sender,
                )
            )
    if form == _FIVE_DAYS and not failures.count:
        with failures.reporting(_FIVE_DAYS):
            _print(forms.render_five_days(halves, html=html, color=color))
    failures.exit()


def _print(rendered: forms.Rendered) -> None:
    sys.stdout.buffer.write(rendered.text.removesuffix("\n").encode() + b"\n")
