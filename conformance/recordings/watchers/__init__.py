"""Further users of the one pass, a module each, with a class `Watcher(catalogue)` that has `see(bursts)`.

It is given the chosen station's bursts, and those that could not be decoded, a batch at a time.
"""
