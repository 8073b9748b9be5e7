"""A record's values as text."""

from typing import Any

from conformance.core.scopes import CLASSES, Scope
from conformance.core.yaml_file import as_written


def one_line(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {one_line(item)}" for key, item in value.items()) + "}"
    return f"[{', '.join(map(one_line, value))}]" if isinstance(value, list) else as_written(value)


def conditions_text(scope: Scope) -> str:
    return " and ".join(f"{name}={'yes' if value else 'no'}" for name, value in scope.when.items())


def scope_text(scope: Scope) -> str:
    classes = ", ".join(name for name in CLASSES if name in scope.classes)
    return classes + (f"; when {conditions_text(scope)}" if scope.when else "")
