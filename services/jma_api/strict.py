"""Query parameters that a route does not know. Ignored in silence, a mistyped filter would look
like an answer."""

from collections.abc import Iterator

from fastapi import Request
from fastapi.dependencies.models import Dependant

from jma_runtime.serving.problems import Problem

IGNORED_HEADER = "Jma-Ignored-Parameters"

_KNOWN: dict[object, frozenset[str]] = {}


def unknown_parameters(request: Request) -> list[str]:
    if not request.scope["query_string"]:
        return []
    return sorted(request.query_params.keys() - _known(request))


async def no_unknown_parameters(request: Request) -> None:
    """A dependency, for routes that no released program sends strays to."""
    if unknown := unknown_parameters(request):
        known = ", ".join(sorted(_known(request))) or "none"
        raise Problem(400, f"This route has no parameter `{unknown[0]}`. It has: {known}.")


def _known(request: Request) -> frozenset[str]:
    route = request.scope["route"]
    if route.endpoint not in _KNOWN:
        described = (route.openapi_extra or {}).get("parameters", ())
        names = [*_names(route.dependant), *(each["name"] for each in described)]
        _KNOWN[route.endpoint] = frozenset(names)
    return _KNOWN[route.endpoint]


def _names(dependant: Dependant) -> Iterator[str]:
    yield from (field.alias for field in dependant.query_params)
    for each in dependant.dependencies:
        yield from _names(each)
