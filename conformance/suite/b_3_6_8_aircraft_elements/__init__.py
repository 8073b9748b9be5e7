"""B-3.6.8: the aircraft elements."""
