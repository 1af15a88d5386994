"""Telegrams that the catalog does not know."""
