"""A router whose routes declare the msgspec type that they answer with."""

from collections.abc import Awaitable, Callable
from typing import Any, TypeVar

import msgspec
from fastapi import APIRouter, Response

from jma_api.answers import Answer

Handler = TypeVar("Handler", bound=Callable[..., Awaitable[Response]])


class TypedRouter(APIRouter):
    def __init__(self, tag: str) -> None:
        super().__init__(tags=[tag])
        self.response_types: dict[str, Any] = {}

    def json(self, path: str, body_type: Any) -> Callable[[Handler], Handler]:
        """A GET route. Its docstring is its description in OpenAPI."""
        self.response_types[path] = body_type
        return self.get(path)

    def view(self, path: str, data_type: Any) -> Callable[[Handler], Handler]:
        """A GET route that returns `views.answer(data, …)`."""
        return self.json(path, Answer[data_type])


def json_response(body: object) -> Response:
    return Response(msgspec.json.encode(body), media_type="application/json")
