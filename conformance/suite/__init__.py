"""The conformance tests, in files named after the clauses that they check."""
