"""Alerts over HTTP: what is asked, the replica's index, and the stream of its changes."""
