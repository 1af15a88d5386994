"""The operator's file of webhooks."""
