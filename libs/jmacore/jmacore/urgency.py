"""The domains in which seconds count: they have lanes of their own, and go stale sooner."""

URGENT_DOMAINS = ("eew", "tsunami", "quake")
