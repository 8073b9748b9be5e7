"""The released address of one command. The analyses' files and reports are in `conformance.studies`."""
