"""B-3.6.5: the protocols for data application."""
