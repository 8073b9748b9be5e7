"""Tests that serve clauses of several sections in the same way."""
