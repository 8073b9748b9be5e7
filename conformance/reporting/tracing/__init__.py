"""Traceability: from each clause to its code, tests and verdicts, and back."""
