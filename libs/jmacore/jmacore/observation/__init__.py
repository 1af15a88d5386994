"""Seasonal, phenological and special observations."""
