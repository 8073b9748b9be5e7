"""Trial folders, and what users put back into them."""
