"""Tells webhooks of the alerts for their places: what is true, less what each was told."""
