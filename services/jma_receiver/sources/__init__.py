"""The ways by which telegrams arrive."""
