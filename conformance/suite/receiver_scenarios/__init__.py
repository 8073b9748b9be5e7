"""The airborne scenarios: from their YAML in requirements/samples to a request, and from its answer to a finding."""
