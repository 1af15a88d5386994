"""The operator's file, and `jmabus notifier --check`."""

import asyncio
import base64

import pytest
from click.testing import CliRunner

from jma_cli.main import main
from jma_notifier.config.file import WebhookFileError, read_webhooks
from tests.notifier.endpoints import KEY, PATH, SECRET, Listener, write_webhooks

FILE = f"""\
# 拠点
[[webhook]]
name = "sites"
url = "https://example.com{PATH}"
secret_env = "SITES_SECRET"
places = [
  "輪島市",
  "1310100",
]
min_severity = "warning"

[[webhook]]
name = "chat"
url_env = "CHAT_URL"
format = "slack"
prefecture = 13
"""
ENVIRONMENT = {"SITES_SECRET": SECRET, "CHAT_URL": f"https://chat.example.com{PATH}\n"}


def read(tmp_path, data, **environment):
    (file := tmp_path / "webhooks.toml").write_bytes(data)
    return read_webhooks(file, ENVIRONMENT | environment)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_the_file_is_read_whichever_editor_saved_it(tmp_path, encoding, newline):
    sites, chat = read(tmp_path, FILE.replace("\n", newline).encode(encoding))
    assert sites.selection.places == {"1720400", "1310100"}
    assert (sites.selection.min_severity, sites.secrets, sites.format) == (
        "warning",
        (KEY,),
        "json",
    )
    assert (chat.selection.prefectures, chat.secrets, chat.url.path) == ({"13"}, (), PATH)
    assert PATH not in repr(sites)


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ('"輪島市"', '"府中市"', 7, "広島県府中市"),
        ('"1310100"', '"ムー大陸"', 8, "ムー大陸"),
        ('"1310100"', "35.68", 6, "in quotes"),
        ("places =", "plases =", 6, "did you mean places?"),
        ('"warning"', '"severe"', 10, "advisory"),
        ('"warning"', "“warning”", 10, "type ASCII in place of '“'"),
        ("prefecture = 13", "prefectures = []", 16, "is empty"),
        ("prefecture = 13", 'prefecture = 13\nhazards = ["marine"]', 17, "by no place"),
        ('"slack"', '"teams"', 15, "json or slack"),
        ('"chat"', '"sites"', 13, "line 3 has this name too"),
        ('name = "chat"\n', "", 12, "no name"),
        ("https://example", "htp://example", 4, "one URL"),
        ('"CHAT_URL"', f'"https://example.com{PATH}"', 14, "name of a variable"),
        ('"SITES_SECRET"', '"UNSET"', 5, "UNSET is not set"),
        ('"SITES_SECRET"', '"CHAT_URL"', 5, "does not start with whsec_"),
        ('"SITES_SECRET"', f'"{SECRET}"', 5, "name of a variable"),
        ('secret_env = "SITES_SECRET"', f'secret = "{SECRET}"', 5, "does not go in this file"),
        ('secret_env = "SITES_SECRET"', 'secret_file = "absent"', 5, "cannot be read"),
        ('secret_env = "SITES_SECRET"', "", 2, "give secret_env or secret_file"),
        ("# 拠点", 'min_severity = "danger"', 1, "is not known"),
        ('[[webhook]]\nname = "chat"', '[[webhooks]]\nname = "chat"', 12, "[[webhook]]"),
    ],
)
def test_a_mistake_is_named_by_its_line_and_quotes_no_secret(tmp_path, old, new, line, words):
    with pytest.raises(WebhookFileError) as raised:
        read(tmp_path, FILE.replace(old, new).encode())
    (mistake,) = raised.value.mistakes
    assert mistake.line == line
    assert words in mistake.text
    assert not any(secret in mistake.text for secret in (PATH, SECRET))


def test_a_rotation_takes_two_secrets_and_no_more(tmp_path):
    keys = [bytes([each]) * 24 for each in range(3)]
    texts = ["whsec_" + base64.b64encode(key).decode() for key in keys]
    assert read(tmp_path, FILE.encode(), SITES_SECRET=" ".join(texts[:2]))[0].secrets == (
        *keys[:2],
    )
    for wrong in (" ".join(texts), "whsec_c2hvcnQ=", "whsec_!"):
        with pytest.raises(WebhookFileError, match=r"webhooks\.toml:5: "):
            read(tmp_path, FILE.encode(), SITES_SECRET=wrong)


def check(file, *flags):
    arguments = ["notifier", "--webhooks", str(file), "--check", *flags]
    return CliRunner().invoke(main, arguments, env=ENVIRONMENT)


@pytest.fixture(autouse=True)
def _logging_as_it_is(monkeypatch):
    monkeypatch.setattr("jma_runtime.telemetry.logs.configure", lambda *_: None)


def test_check_shows_each_place_as_it_was_understood_or_every_mistake(tmp_path):
    (file := tmp_path / "webhooks.toml").write_text(FILE, "utf-8")
    done = check(file)
    assert done.exit_code == 0
    assert "石川県輪島市 1720400" in done.output
    assert PATH not in done.output

    file.write_text(FILE.replace("warning", "grave").replace("= 13", "= 48"), "utf-8")
    done = check(file)
    assert done.exit_code == 1
    assert f"{file}:10: " in done.output
    assert f"{file}:16: " in done.output


async def test_a_test_message_is_signed_and_marked(tmp_path, listener):
    file = write_webhooks(tmp_path, {"well": listener.url, "down": Listener().url})
    done = await asyncio.to_thread(check, file, "--send-test")
    assert done.exit_code == 1
    assert "down: the test FAILED: cannot connect" in done.output
    assert [(each["type"], each["data"]["mode"]) for each in listener.read] == [("test", "test")]
    assert (await asyncio.to_thread(check, file, "--send-test", "--only", "well")).exit_code == 0
