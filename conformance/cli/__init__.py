"""The `gbas` command."""
