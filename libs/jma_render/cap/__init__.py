"""Warnings in the Common Alerting Protocol, version 1.2."""

from jma_render.cap.message import MEDIA_TYPE, SENDER, Reference
from jma_render.cap.telegrams import alert_xml

__all__ = ["MEDIA_TYPE", "SENDER", "Reference", "alert_xml"]
