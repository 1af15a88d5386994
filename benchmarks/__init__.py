"""Each figure is measured beside its baseline, in the same run: `python -m benchmarks [NAME…]`."""
