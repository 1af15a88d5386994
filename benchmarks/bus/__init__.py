"""Benchmarks of real processes on a real nats-server, which syncs every write to disk."""
