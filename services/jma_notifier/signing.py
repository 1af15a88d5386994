"""Signatures, as Standard Webhooks prescribes them."""

import base64
import hmac
from collections.abc import Sequence

SECRET_PREFIX = "whsec_"
_SHORTEST_SECRET = 16


def read_secret(text: str) -> bytes:
    """Raises ValueError, which never quotes the text."""
    if not text.startswith(SECRET_PREFIX):
        raise ValueError(f"does not start with {SECRET_PREFIX}")
    encoded = text.removeprefix(SECRET_PREFIX).rstrip("=")
    try:
        secret = base64.b64decode(encoded + "=" * (-len(encoded) % 4), validate=True)
    except ValueError:
        raise ValueError(f"is not base64 after {SECRET_PREFIX}") from None
    if len(secret) < _SHORTEST_SECRET:
        raise ValueError(f"is shorter than {_SHORTEST_SECRET} bytes")
    return secret


def signed_headers(secrets: Sequence[bytes], id: str, sent_at: int, body: bytes) -> dict[str, str]:
    """One signature for each secret, so that either verifies during a rotation."""
    headers = {"webhook-id": id, "webhook-timestamp": str(sent_at)}
    content = f"{id}.{sent_at}.".encode() + body
    signatures = (base64.b64encode(hmac.digest(each, content, "sha256")) for each in secrets)
    if secrets:
        headers["webhook-signature"] = " ".join(f"v1,{each.decode()}" for each in signatures)
    return headers
