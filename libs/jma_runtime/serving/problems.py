"""Errors as RFC 9457 problems."""

from collections.abc import Mapping
from http import HTTPStatus

from fastapi import FastAPI, HTTPException, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from nats.errors import Error as NatsError
from starlette.exceptions import HTTPException as StarletteHTTPException

from jmacore.errors import PositionError


class Problem(HTTPException):
    """`detail` says what is wrong and what to do about it."""

    def __init__(self, status: int, detail: str, headers: Mapping[str, str] | None = None) -> None:
        super().__init__(status, detail, dict(headers or {}))


def answer_errors_as_problems(app: FastAPI) -> None:
    kinds = (StarletteHTTPException, RequestValidationError, PositionError, NatsError, TimeoutError)
    for kind in (*kinds, Exception):
        app.add_exception_handler(kind, _answer)


async def _answer(request: Request, error: Exception) -> Response:
    headers: Mapping[str, str] | None = None
    match error:
        case StarletteHTTPException():
            status, detail, headers = error.status_code, error.detail, error.headers
        case RequestValidationError():
            faults = (f"{fault['loc'][-1]}: {fault['msg']}" for fault in error.errors())
            status, detail = 422, "; ".join(faults)
        case PositionError():
            status, detail = 410, str(error)
        case NatsError() | TimeoutError():
            status, detail, headers = 503, "NATS does not answer. Try again.", {"Retry-After": "2"}
        case _:
            status, detail = 500, "The server failed. Its log has the cause."
    problem = {
        "type": "about:blank",
        "title": HTTPStatus(status).phrase,
        "status": status,
        "detail": detail,
        "instance": request.url.path,
    }
    return JSONResponse(problem, status, headers, "application/problem+json")
