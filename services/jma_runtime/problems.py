"""Errors as RFC 9457 problems."""

from collections.abc import Mapping

from fastapi import HTTPException


class Problem(HTTPException):
    """`detail` says what is wrong and what to do about it."""

    def __init__(self, status: int, detail: str, headers: Mapping[str, str] | None = None) -> None:
        super().__init__(status, detail, dict(headers or {}))
