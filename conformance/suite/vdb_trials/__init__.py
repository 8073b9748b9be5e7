"""Trials for the VDB receiver (B-3.6.8.2.2): a signal generator loops a few frames, and the messages are counted."""
