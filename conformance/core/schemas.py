"""Checking data against a JSON Schema, with errors that a person can act on."""

import json
from collections.abc import Iterable
from functools import cache, reduce
from operator import getitem
from pathlib import Path
from typing import Any

from conformance.core.yaml_file import Document

_MAX_MESSAGE_LENGTH = 300
_ROUNDING = 1e-6


class Schema:
    def __init__(self, schema: dict[str, Any]) -> None:
        # Imported here because it is slow to load, and valid records need only the quick check.
        from jsonschema import Draft202012Validator

        self._validator = Draft202012Validator(schema)

    def violation(self, data: Any) -> tuple[list[Any], str] | None:
        """The path to the fault that best explains why `data` is invalid, and its description."""
        from jsonschema.exceptions import best_match

        error = best_match(self._validator.iter_errors(data))
        if error is None:
            return None
        path, message = list(error.absolute_path), error.message
        if error.validator == "additionalProperties" and isinstance(error.schema, dict):
            known = error.schema.get("properties", {})
            instance: Any = error.instance
            path.append(next(key for key in instance if key not in known))
            message = f"unknown key; the keys here are {', '.join(known)}"
        if error.validator == "const" and error.instance == str(error.validator_value):
            message = f"write {error.validator_value} without quotes"
        if len(message) > _MAX_MESSAGE_LENGTH:
            message = f"{message[: _MAX_MESSAGE_LENGTH // 2]} … {message[-_MAX_MESSAGE_LENGTH // 2 :]}"
        return path, f"{dotted(path)}: {message}" if path else message

    def round_into_range(self, data: Any) -> None:
        """Move each number that only a rounding error puts beyond an end of its range onto that end."""
        for error in list(self._validator.iter_errors(data)):
            value: Any = error.instance
            end: Any = error.validator_value
            if error.validator in ("minimum", "maximum") and error.path and abs(value - end) <= _ROUNDING:
                *outer, last = error.path
                reduce(getitem, outer, data)[last] = end

    def check(self, document: Document) -> None:
        if violation := self.violation(document.data):
            path, message = violation
            raise document.error(message, path)


@cache
def load_schema(path: Path) -> Schema:
    return Schema(json.loads(path.read_text(encoding="utf-8")))


def dotted(path: Iterable[Any]) -> str:
    return "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in path).lstrip(".")
