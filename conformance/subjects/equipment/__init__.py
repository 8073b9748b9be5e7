"""The one piece of equipment that a run is about: what its sources say of it, and what its broadcast shows."""
