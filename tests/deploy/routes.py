"""Requests that between them reach every route and parameter of an OpenAPI document."""

from itertools import product


def requests_for(document, samples):
    """Each GET as (route, path, query): once for each sample of its required parameters, and once
    more for each sample of an optional one. `samples` has lists of values by parameter name."""
    for route, operations in document["paths"].items():
        if "get" not in operations:
            continue
        parameters = [
            each for each in operations["get"].get("parameters", []) if each["in"] != "header"
        ]
        choices = {
            each["name"]: each["schema"].get("enum") or samples.get(each["name"], [])
            for each in parameters
        }
        required = [each["name"] for each in parameters if each.get("required")]
        assert all(choices[name] for name in required), f"add samples of {required} for {route}"
        in_path = {each["name"] for each in parameters if each["in"] == "path"}
        optional = [
            {name: value} for name in choices if name not in required for value in choices[name]
        ]
        for values, more in product(product(*map(choices.get, required)), [{}, *optional]):
            given = dict(zip(required, values, strict=True)) | more
            query = {name: value for name, value in given.items() if name not in in_path}
            yield route, route.format(**given), query
