"""The OpenAPI document, as a running suite serves it."""

from jma_api.service import Api, ApiSettings
from jma_receiver.passive import Deliveries
from jma_receiver.sources.push import PushSource
from jma_runtime.bus import Bus, BusSettings
from jma_runtime.serving.web import create_app
from jmacore.schema import Schema


def openapi() -> Schema:
    bus = Bus(BusSettings())  # Never opened: mounting routes needs no connection.
    app = create_app(bus, [Api(bus, ApiSettings())])
    PushSource(bus, "", Deliveries()).mount(app)
    return app.openapi()
