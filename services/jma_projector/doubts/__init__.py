"""The projector's part in trust: it closes gaps, folds what was early, and tells subscribers."""
