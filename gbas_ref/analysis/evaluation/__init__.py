"""The evaluation of a site from real measurements: what is run, and the statistics that result."""
