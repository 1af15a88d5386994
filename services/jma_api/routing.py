"""A router whose routes declare the msgspec type that they answer with."""

from collections.abc import Awaitable, Callable, Coroutine
from typing import Any, TypeVar

import msgspec
from fastapi import APIRouter, Depends, Request, Response
from fastapi.routing import APIRoute

from jma_api.answers import Answer
from jma_api.strict import IGNORED_HEADER, no_unknown_parameters, unknown_parameters
from jmacore.headers import escape

Handler = TypeVar("Handler", bound=Callable[..., Awaitable[Response]])


class _TellingRoute(APIRoute):
    """Names the parameters that it ignores in a header, for answers that have no envelope."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def tell(request: Request) -> Response:
            response = await handle(request)
            if unknown := unknown_parameters(request):
                response.headers[IGNORED_HEADER] = escape(",".join(unknown))
            return response

        return tell


class TypedRouter(APIRouter):
    def __init__(self, tag: str, *, strict: bool = False) -> None:
        """A `strict` router refuses query parameters that it does not know."""
        checks = [Depends(no_unknown_parameters)] if strict else []
        super().__init__(tags=[tag], route_class=_TellingRoute, dependencies=checks)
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
