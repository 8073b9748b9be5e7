"""What decides whether a change may go through: to the standard, to the records, or to an implementation."""
