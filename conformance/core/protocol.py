"""The operations that an adapter can offer, each defined by a file in `operations/`."""

import json
from collections.abc import Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from conformance.core.schemas import Schema

Json = dict[str, Any]

OPERATIONS_DIRECTORY = Path(__file__).parent / "operations"


class SubjectError(Exception):
    """The subject crashed, hung or broke the protocol."""

    def __init__(self, message: str, log: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.log = list(log)


class InvalidParamsError(SubjectError):
    """JSON-RPC's own error, which libraries send for a value that the handler's types cannot hold."""


class Operation:
    def __init__(self, name: str) -> None:
        self.name = name
        self.definition: Json = _read(OPERATIONS_DIRECTORY / f"{name}.json")
        self.timeout_factor: float = self.definition.get("timeout_factor", 1)

    @cached_property
    def params(self) -> Schema:
        return Schema(self.schema("params"))

    @cached_property
    def result(self) -> Schema:
        return Schema(self.schema("result"))

    def schema(self, side: str) -> Json:
        """The schema of "params" or "result", with the shared definitions written out in place."""
        schema: Json = _inlined(self.definition[side])
        return schema


@cache
def operation_names() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in OPERATIONS_DIRECTORY.glob("*.json")))


@cache
def operation(name: str) -> Operation:
    return Operation(name)


def referenced(reference: str) -> Any:
    """What a `$ref` such as "definitions/messages.json#/$defs/type_1" points to."""
    file, _, pointer = reference.partition("#/")
    target = _read(OPERATIONS_DIRECTORY / "definitions" / Path(file).name)
    for key in pointer.split("/"):
        target = target[key]
    return target


@cache
def _read(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))


def _inlined(schema: Any) -> Any:
    if isinstance(schema, list):
        return [_inlined(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    own = {key: _inlined(value) for key, value in schema.items() if key != "$ref"}
    return _inlined(referenced(schema["$ref"])) | own if "$ref" in schema else own
