"""Events and states as people read them. Pure functions: no I/O, no clock."""
