"""One module for each command, with `add_arguments(parser)` and `main(options)`.

The first line of a module's docstring is the command's help.
"""
