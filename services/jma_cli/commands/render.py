"""`jmabus render`."""

import sys
from pathlib import Path

import click

import jmacore
from jma_cli.inputs import Failures
from jma_cli.options import INPUT
from jma_cli.terminal import wants_color
from jma_render import forms
from jma_runtime.files import find_telegrams


@click.command()
@click.argument("file", type=INPUT)
@click.option("--as", "form", type=click.Choice(forms.FORMS), default="text", show_default=True)
@click.option(
    "--html/--no-html", default=None, help="A table or timeline is HTML, unless on a terminal."
)
@click.option("--wide-symbols", is_flag=True, help="Align a table for a font that draws ● wide.")
@click.option("--code", help="The data type code, where the file's name and title leave it open.")
def render(file: Path, form: str, html: bool | None, wide_symbols: bool, code: str | None) -> None:
    """Print a telegram as people read it. No bus is needed."""
    if html is None:
        html = form in ("table", "timeline") and not sys.stdout.isatty()
    color = wants_color()
    failures = Failures()
    for found in find_telegrams([file]):
        with failures.reporting(found.name):
            event = jmacore.decode(found.read(), code=code, name=found.name)
            text = forms.render(event, form, html=html, color=color, wide_symbols=wide_symbols).text
            sys.stdout.buffer.write(text.removesuffix("\n").encode() + b"\n")
    failures.exit()
