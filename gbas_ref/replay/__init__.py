"""The reference equipment as a program of its own, which sees nothing but the files of a trial.

Each kind of trial has a module of its name, with `replay(folder, trial)`. That gives the files to add, by name.
"""
