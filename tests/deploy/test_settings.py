"""docs/settings.md against the commands."""

import re

from tests.deploy.chart import ROOT
from tests.deploy.settings import documented_table, documented_variables, table


def test_the_table_matches_the_commands():
    assert documented_table() == table(), "run `python -m tests.deploy.settings`"


def test_every_variable_that_the_source_reads_is_in_the_table():
    sources = [path for folder in ("libs", "services") for path in (ROOT / folder).rglob("*.py")]
    read = {name for path in sources for name in re.findall(r'"(JMABUS_\w+)"', path.read_text())}
    assert "JMABUS_PUSH_TOKEN" in read
    assert read <= documented_variables()
