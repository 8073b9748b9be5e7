"""B-3.6.3: slots, bursts and message blocks."""
