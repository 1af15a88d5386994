"""One try at an endpoint."""

import base64
import contextlib
import time
from dataclasses import replace
from email.utils import formatdate

import httpx
import pytest
from standardwebhooks import Webhook as Verifier
from standardwebhooks import WebhookVerificationError

from jma_notifier.delivery.endpoint import Endpoint, proxy_for
from tests.notifier.endpoints import HANG, KEY, Listener

BODY = '{"text":"大津波警報"}'.encode()


async def post(webhook, patience=30):
    async with contextlib.aclosing(Endpoint(webhook, patience)) as endpoint:
        return await endpoint.post("msg_1", BODY)


async def test_either_secret_verifies_during_a_rotation(listener):
    keys = KEY, b"n" * 32
    await post(replace(listener.webhook(), secrets=keys))
    (request,) = listener.requests
    for key in keys:
        assert Verifier(key).verify(request.body, request.headers) == {"text": "大津波警報"}
    with pytest.raises(WebhookVerificationError):
        Verifier(b"x" * 32).verify(request.body, request.headers)


@pytest.mark.parametrize(
    ("answer", "outcome", "may_have_read"),
    [
        (204, "delivered", True),
        ((200, {"content-length": 10**12}), "delivered", True),
        (308, "rejected", False),
        (401, "rejected", False),
        (410, "gone", False),
        (429, "throttled", False),
        (504, "failed", True),
        ("nonsense", "failed", True),
    ],
)
async def test_only_2xx_succeeds(answer, outcome, may_have_read):
    async with Listener(answer) as listener:
        reply = await post(listener.webhook())
    assert (reply.outcome, reply.may_have_read) == (outcome, may_have_read)


async def test_a_refusal_is_known_to_be_unread_and_a_silence_is_not():
    assert not (await post(Listener().webhook())).may_have_read
    async with Listener(HANG) as listener:
        reply = await post(listener.webhook(), patience=1)
    assert (reply.outcome, reply.may_have_read) == ("timeout", True)


@pytest.mark.parametrize(
    ("header", "least", "most"),
    [(120, 120, 120), (None, 540, 600), ("soon", 0, 0), (-5, 0, 0), (10**400, 3600, 3600)],
    ids=["seconds", "date", "words", "negative", "endless"],
)
async def test_retry_after_is_seconds_or_a_date_and_an_hour_at_most(header, least, most):
    header = header or formatdate(time.time() + 600, usegmt=True)
    async with Listener((503, {"retry-after": header})) as listener:
        assert least <= (await post(listener.webhook())).retry_after <= most


async def test_a_login_in_the_url_is_sent_as_one(listener):
    url = httpx.URL(listener.url.replace("//", "//me:p%40ss@"))
    webhook = replace(listener.webhook(), url=url)
    await post(webhook)
    login = listener.requests[0].headers["authorization"].removeprefix("Basic ")
    assert base64.b64decode(login) == b"me:p@ss"
    assert webhook.origin == f"http://127.0.0.1:{listener.port}"


async def test_a_proxy_is_used_but_never_for_loopback(monkeypatch, listener):
    async with Listener() as proxy:
        address = f"http://127.0.0.1:{proxy.port}"
        for name, value in {"http_proxy": address, "no_proxy": "inner.example"}.items():
            monkeypatch.setenv(name, value)
        await post(listener.webhook())
    assert (len(listener.requests), proxy.requests) == (1, [])
    assert proxy_for(httpx.URL("http://outer.example/")) == address
    assert proxy_for(httpx.URL("http://inner.example/")) is None
