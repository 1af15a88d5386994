"""The sources are only chosen here, and never run."""

import click
import pytest
from click.testing import CliRunner

from jma_cli import sources
from jma_runtime.bus import Bus, BusSettings


@pytest.fixture
def choose(monkeypatch):
    monkeypatch.setattr(sources, "Receiver", lambda _, chosen, __: [each.name for each in chosen])

    @click.command()
    @sources.source_options
    def command(build_receiver):
        click.echo(" ".join(build_receiver(Bus(BusSettings()))))

    return lambda *flags, **variables: CliRunner().invoke(command, flags, env=variables)


def test_no_source_is_on_by_default(choose, dmdata):
    assert choose().output == "\n"
    assert choose("--feed-interval", "5", "--dmdata-url", dmdata.url).output == "\n"


def test_variables_turn_each_source_on(choose, jma, dmdata, tmp_path):
    result = choose(
        JMABUS_LIVE="true",
        JMABUS_FEED_URL=jma.url,
        JMABUS_DMDATA_KEY="key",
        JMABUS_DMDATA_URL=dmdata.url,
        JMABUS_DMDATA_REGION=",".join(dmdata.hosts.values()),
        JMABUS_WATCH=str(tmp_path),
        JMABUS_PUSH_TOKEN="token",
    )
    assert result.output == "feeds dmdata folder push\n"


def test_a_wrong_setting_is_named_and_no_secret_is_repeated(choose, jma, dmdata, tmp_path):
    with_password = jma.url.replace("//", "//user:hunter2@")
    for flags, key, cause in [
        (("--feed-url", "feeds/"), "", "http://"),
        (("--feed-url", with_password), "", "no user"),
        (("--watch", str(tmp_path / "absent")), "", "does not exist"),
        (("--dmdata-region", "kyoto"), "hunter2", "tokyo, osaka"),
        (("--dmdata-classification", "eew"), "hunter2", "eew.forecast"),
        ((), "hunter2 and more", "one word"),
    ]:
        result = choose(*flags, "--dmdata-url", dmdata.url, JMABUS_DMDATA_KEY=key)
        assert (result.exit_code, cause in result.output) == (2, True), result.output
        assert "hunter2" not in result.output
