"""Logs, metrics, traces, and the journey of each telegram."""
