"""Running `jmabus history` on telegrams that a test writes."""

import json

from click.testing import CliRunner

from jma_cli.commands.history import history
from tests.support.warnings import warning_telegram

CHIYODA, OSAKA = "1310100", "2710000"


def rain(sent, kinds, area=CHIYODA, **envelope):
    """A VPWW53. `sent` is in JST, from the day of July 2024 on, as `01T12:00:30`."""
    return warning_telegram("VPWW53", {area: kinds}, sent=f"2024-07-{sent}+09:00", **envelope)


def write(folder, *telegrams):
    folder.mkdir(parents=True, exist_ok=True)
    for number, xml in enumerate(telegrams):
        (folder / f"{number}.xml").write_bytes(xml)
    return folder


def run(*arguments):
    return CliRunner().invoke(history, list(map(str, arguments)), catch_exceptions=False)


def spans(*arguments):
    result = run(*arguments, "--format", "json")
    assert result.exit_code == 0, result.output
    return [json.loads(line) for line in result.stdout.splitlines()]


def brief(found):
    return [
        (span["severity"], span["start"][8:19], span["end"] and span["end"][8:19], span["ended"])
        for span in found
    ]
