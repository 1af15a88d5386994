"""The published schemas, as a subscriber in another language would use them."""

from functools import cache
from pathlib import Path

import jsonschema_rs

from jma_cli.contract.payloads import payload_types
from jmacore.schema import json_schema

FOLDER = Path(__file__).parents[2] / "schemas"


def validator(schema):
    return jsonschema_rs.Draft202012Validator(schema, validate_formats=True)


@cache
def validator_for(name):
    """By a name that `jmabus schema` takes."""
    return validator(json_schema(payload_types()[name]))
