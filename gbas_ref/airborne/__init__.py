"""A reference GBAS receiver for GPS: B-3.6.8.3, and the guidance of D 7.11 and D 7.19."""
