"""Storing a view's ledgers, and announcing what changes in them."""
