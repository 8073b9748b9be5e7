"""Chapter 3, 3.7.3.5: the requirements on GBAS as a whole."""
