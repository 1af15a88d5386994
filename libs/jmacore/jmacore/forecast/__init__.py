"""Forecasts from a day to a season, and weather charts."""
