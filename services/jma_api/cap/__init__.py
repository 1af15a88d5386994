"""Finding the CAP messages that the routes serve."""
