"""One module for each kind of subject, with `add_options(add)` and `open_source(options, catalogue, checks)`.

`open_source` returns a `Source`, or None where the user gave none of that kind. `checks` gives the suite's checks
that have to follow a broadcast while it is read.
"""
