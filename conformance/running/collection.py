"""What the suite's modules hold. They are found by their folder, as pytest finds them."""

import importlib
from collections.abc import Iterator
from functools import cache
from types import ModuleType
from typing import Any

import pytest

from conformance.catalogue.links import suite_modules
from conformance.subjects.broadcast.checks import BroadcastCheck, Checks, SignalCheck
from conformance.subjects.content.broadcast_content import BroadcastContent


@cache
def suite_tests() -> dict[str, list[pytest.Mark]]:
    """Read from the modules and not collected by pytest, which spends far longer on each case."""
    return {
        f"{module.__name__}:{name}": markers
        for module, name, function in _definitions()
        if name.startswith("test_")
        if (markers := [mark for mark in getattr(function, "pytestmark", ()) if mark.name == "clause"])
    }


@cache
def broadcast_checks() -> Checks:
    classes = (each for _, name, each in _definitions() if isinstance(each, type) and not name.startswith("_"))
    return [BroadcastContent, *(each for each in classes if issubclass(each, BroadcastCheck | SignalCheck))]


def _definitions() -> Iterator[tuple[ModuleType, str, Any]]:
    for module in (importlib.import_module(name) for name in suite_modules()):
        for name, value in vars(module).items():
            if getattr(value, "__module__", None) == module.__name__:
                yield module, name, value
