"""One module for each kind of subject, with `add_options(add)` and `open_source(options, catalogue)`.

`open_source` returns a `Source`, or None where the user gave none of that kind.
"""
