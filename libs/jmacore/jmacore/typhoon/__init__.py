"""Typhoon tracks, probabilities and bulletins."""
