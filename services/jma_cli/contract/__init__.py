"""The published contract: its documents, and the check that none of it is taken back."""
