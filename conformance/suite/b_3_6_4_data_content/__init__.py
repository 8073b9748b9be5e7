"""B-3.6.4: the content of each message type."""
