"""The clause records, and the classes and conditions that they apply to."""
