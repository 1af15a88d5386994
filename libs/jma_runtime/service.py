"""Where the chart's gate script finds `Service`. A chart and an image may be of two releases."""

from jma_runtime.serving.service import Service

__all__ = ["Service"]
