"""B-3.6.6: the message tables."""
