"""Read a rendered page or table back."""

import re
import unicodedata

import lxml.html

from jma_render.forms import render

ESCAPE = re.compile(r"\x1b\[[0-9;]*[mG]")


def text(event, form="text", **options):
    return render(event, form, **options).text


def page(event, form):
    return lxml.html.fromstring(text(event, form, html=True))


def words(element):
    return " ".join(element.text_content().split())


def columns(line, *, wide_symbols=False):
    """The column at which each character starts, by Unicode's East Asian Width."""
    wide = "WFA" if wide_symbols else "WF"
    at, found = 0, []
    for char in line:
        found.append(at)
        at += 2 if unicodedata.east_asian_width(char) in wide else 1
    return found


def line_with(shown, part):
    return next(line for line in shown.split("\n") if part in line)
