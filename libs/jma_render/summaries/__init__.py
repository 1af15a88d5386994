"""What each kind of event says, in a line and in full."""

from jma_render.summaries.choice import summary_of
from jma_render.summaries.lines import Line, Summary

__all__ = ["Line", "Summary", "summary_of"]
