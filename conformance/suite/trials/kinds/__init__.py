"""One module for each kind of trial, with `trials(run, target, bench)`, which gives that class's `Trial`s.

It leaves out what shows none of the clauses that `run.selects`. With `IS_ONLY_IQ`, only `--iq` exports it.
"""
