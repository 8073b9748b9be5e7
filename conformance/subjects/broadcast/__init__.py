"""A station's broadcast, read once from recordings: its bursts, their frames, and what the recorder missed."""
