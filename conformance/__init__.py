"""The GBAS conformance suite and what runs it."""
