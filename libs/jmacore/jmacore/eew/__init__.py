"""Earthquake early warnings."""
