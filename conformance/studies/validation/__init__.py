"""Published figures beside ours. `python -m conformance.studies.validation` writes docs/validation.md."""
