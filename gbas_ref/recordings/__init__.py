"""Recordings of the VHF data broadcast: reading them, writing them, and what they say of a station."""
