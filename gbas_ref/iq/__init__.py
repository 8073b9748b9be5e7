"""The broadcast at complex baseband: making it, finding its bursts, and measuring them.

Time within a burst is counted in symbols from its start. Symbol k lasts from k to k + 1, and its pulse peaks at k + ½.
"""
