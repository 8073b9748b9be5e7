"""Faulty subjects, which prove that each check can fail.

Each module lists `FAULTS`. One whose clauses are failed by other means, such as a faulty recording, names
those clauses in `FAILED_ELSEWHERE`, derived from the table that its own test runs.
"""

import inspect
import textwrap
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """The reference, broken by `apply(monkeypatch)`. It must fail each clause, offering `only` those operations."""

    name: str
    class_name: str
    clauses: str
    apply: Callable
    only: str = ""


def rewrite(function, old, new):
    """Change a piece of a function's source. The function keeps its identity, so every importer sees it."""

    def apply(monkeypatch):
        source = textwrap.dedent(inspect.getsource(function))
        assert old in source, f"{function.__qualname__} no longer holds {old!r}"
        namespace = {}
        exec(source.replace(old, new), function.__globals__, namespace)
        rewritten = namespace[function.__name__]
        monkeypatch.setattr(function, "__code__", getattr(rewritten, "fget", rewritten).__code__)

    return apply


def attribute(owner, name, value):
    return lambda monkeypatch: monkeypatch.setattr(owner, name, value)


def entry(table, key, value):
    return lambda monkeypatch: monkeypatch.setitem(table, key, value)
