"""Keeps raw telegrams as files, outside JetStream."""
