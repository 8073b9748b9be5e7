"""What the tests of several clauses share to build their cases and word their findings."""
