"""Volcanic warnings, eruptions and ash."""
