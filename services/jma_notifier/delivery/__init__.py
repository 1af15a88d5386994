"""Bringing each endpoint to know what is true."""
