"""The views that a domain's events feed."""

from collections.abc import Collection
from importlib import import_module

from jma_projector.view import AnyView
from jmacore.views import VIEW_NAMES, state_class


def views_of(domains: Collection[str]) -> list[AnyView]:
    return [
        import_module(f"jma_projector.views.{name}").VIEW
        for name in VIEW_NAMES
        if any(domain in domains for domain in state_class(name).domains)
    ]
