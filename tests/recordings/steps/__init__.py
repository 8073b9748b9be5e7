"""For each rule, a broadcast exactly on its limit, and one that breaks it by the smallest step.

The figures here are the standard's, and not read from the records.
"""
