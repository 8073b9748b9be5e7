"""B-3.6.7: the ground subsystem."""
