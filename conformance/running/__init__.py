"""From cases and their findings to a verdict for each clause."""
