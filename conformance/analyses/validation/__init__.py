"""Published figures beside ours. `python -m conformance.analyses.validation` writes docs/validation.md."""
