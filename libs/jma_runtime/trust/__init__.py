"""Gathering what `jmacore.trust` judges by: heartbeats, the lanes' progress, and the gaps."""
