"""Evidence files: what users claim for a clause, and the documents and data behind it."""
