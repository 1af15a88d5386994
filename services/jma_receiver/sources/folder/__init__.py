"""A watched folder, for telegrams that are delivered as files."""
