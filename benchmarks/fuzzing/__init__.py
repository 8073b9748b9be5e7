"""What `fuzz.py` feeds, and to what."""
