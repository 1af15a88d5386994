"""What was in force, and from when to when: telegram files folded with no bus."""
