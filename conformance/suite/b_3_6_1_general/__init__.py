"""B-3.6.1: service types."""
