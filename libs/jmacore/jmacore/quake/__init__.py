"""Earthquake reports and seismic information."""
