"""A reference ground station for FAST A to D.

Measurements pass through `tracking`, `corrections`, `messages` and `schedule`; `station` joins those layers.
"""
