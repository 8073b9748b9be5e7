"""A reference implementation of GBAS, written to be read beside the standard."""

__version__ = "0.2.0"
