"""The conformance tests, in folders and files named after the clauses that they check."""
