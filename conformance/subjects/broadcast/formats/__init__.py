"""Formats beyond those of `gbas_ref.recordings`, a module each, with `add_options(add)` and `open_file(path, options)`.

`open_file` returns a `RecordingFile`, or None where the file is not of its format.
"""
