"""The files and words in which `gbas evaluate` gives its results."""
