"""The HTTP side that every process has: health, readiness and metrics."""

from collections.abc import Iterable, Sequence
from importlib.metadata import version

from fastapi import FastAPI, Response
from prometheus_client import REGISTRY, Metric, generate_latest
from prometheus_client.parser import text_string_to_metric_families
from prometheus_client.registry import Collector

from jma_runtime.bus import Bus
from jma_runtime.serving.problems import Problem, answer_errors_as_problems
from jma_runtime.serving.service import Service

_METRICS_TYPE = "text/plain; version=0.0.4; charset=utf-8"


def create_app(bus: Bus, services: Sequence[Service]) -> FastAPI:
    # FastAPI's own documentation pages load their scripts from other hosts.
    app = FastAPI(title="jmabus", version=version("jmabus"), docs_url=None, redoc_url=None)
    answer_errors_as_problems(app)
    for service in services:
        service.mount(app)

    @app.get("/healthz", tags=["health"])
    async def healthz() -> dict[str, str]:
        """200 while the process runs, whether or not NATS does."""
        return {"status": "alive"}

    @app.get("/readyz", tags=["health"])
    async def readyz() -> dict[str, str]:
        """200 once every service behind this port runs; 503 while NATS is away."""
        if bus.stopping.is_set():
            raise Problem(503, "Stopping.")
        if not bus.is_up:
            raise Problem(503, "NATS is away.")
        if waiting := [service.name for service in services if not await service.is_ready()]:
            raise Problem(503, f"Not ready: {', '.join(waiting)}.")
        return {"status": "ready"}

    @app.get("/metrics", tags=["health"], response_class=Response)
    async def metrics() -> Response:
        """Prometheus's text format."""
        foreign: dict[str, str] = {}
        for service in services:
            foreign |= await service.foreign_metrics()
        text = generate_latest(_Merged(foreign) if foreign else REGISTRY)
        return Response(text, media_type=_METRICS_TYPE)

    return app


class _Merged(Collector):
    """This process's metrics with those of others, which a `process` label tells apart."""

    def __init__(self, foreign: dict[str, str]) -> None:
        self._foreign = foreign

    def collect(self) -> Iterable[Metric]:
        families = {family.name: family for family in REGISTRY.collect()}
        for process, text in self._foreign.items():
            for family in text_string_to_metric_families(text):
                samples, family.samples = family.samples, []
                families.setdefault(family.name, family).samples += [
                    sample._replace(labels={**sample.labels, "process": process})
                    for sample in samples
                ]
        return families.values()
