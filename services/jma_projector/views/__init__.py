"""One pure fold for each view."""
