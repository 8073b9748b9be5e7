"""B-3.6.2: the radio signal."""
