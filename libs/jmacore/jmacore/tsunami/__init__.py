"""Tsunami warnings and observations."""
