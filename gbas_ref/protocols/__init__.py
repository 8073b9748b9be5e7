"""The protocols for data application (B-3.6.5): one short function for each equation."""
