"""What is true now: the alerts in force, and how far they can be trusted."""
