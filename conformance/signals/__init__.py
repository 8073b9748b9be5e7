"""Judging the signal in an I/Q recording, and the coding of whole bursts. Each check sees a burst at a time."""
