"""Ground scenarios: what a station is given, and how its broadcast is read."""
