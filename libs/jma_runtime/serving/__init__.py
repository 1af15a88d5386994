"""Running services in a process, behind one HTTP port."""
