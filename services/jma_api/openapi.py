"""OpenAPI with the routes' real response types, which are msgspec's and unknown to FastAPI."""

from collections.abc import Mapping
from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi

from jmacore.schema import schema_components

_DESCRIPTION = (
    "The current state of the Japan Meteorological Agency's warnings and information "
    "(出典：気象庁). jmabus relays them, and is no official channel."
)
_PROBLEM = {
    "type": "object",
    "description": "An error, as RFC 9457 gives it.",
    "properties": {
        **{name: {"type": "string"} for name in ("type", "title", "detail", "instance")},
        "status": {"type": "integer"},
    },
}
_PROBLEM_RESPONSE = {
    "description": "An error",
    "content": {
        "application/problem+json": {"schema": {"$ref": "#/components/schemas/HttpProblem"}}
    },
}


def describe(app: FastAPI, response_types: Mapping[str, Any]) -> dict[str, Any]:
    document = get_openapi(
        title=app.title, version=app.version, description=_DESCRIPTION, routes=app.routes
    )
    schemas, components = schema_components(response_types.values(), "#/components/schemas/{name}")
    for path, schema in zip(response_types, schemas, strict=True):
        for operation in document["paths"][path].values():
            operation["responses"]["200"]["content"] = {"application/json": {"schema": schema}}
    for operations in document["paths"].values():
        for operation in operations.values():
            operation["responses"].pop("422", None)
            operation["responses"]["default"] = _PROBLEM_RESPONSE
    known = document.setdefault("components", {}).setdefault("schemas", {})
    known.pop("HTTPValidationError", None)
    known.pop("ValidationError", None)
    known |= {**components, "HttpProblem": _PROBLEM}
    return document
