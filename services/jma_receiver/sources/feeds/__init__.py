"""JMA's public Atom feeds."""
