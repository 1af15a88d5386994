"""Folds events into views, and announces what changed on `jma.change`."""
