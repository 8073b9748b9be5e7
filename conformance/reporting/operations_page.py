"""The reference page of the adapter protocol: `python -m conformance.reporting.operations_page`."""

import json
from collections.abc import Iterator

from conformance.core.protocol import Json, operation, operation_names, referenced
from conformance.reporting.markdown import escaped, table

_INTRODUCTION = """\
# Adapter operations

[Test an implementation](implementation.md) explains the protocol. This page is generated from the JSON Schemas in
`conformance/core/operations/` by `python -m conformance.reporting.operations_page > docs/operations.md`.
A name ends in its unit. A result may hold more fields than are listed."""


def operations_page() -> str:
    names = sorted(operation_names(), key=lambda name: name != "describe")
    index = [(f"[`{name}`](#{name})", escaped(operation(name).definition["summary"])) for name in names]
    blocks = [_INTRODUCTION, table(("Operation", "What it gives"), index)]
    shared: dict[str, Json] = {}
    for name in names:
        definition = operation(name).definition
        blocks += [f"## {name}", escaped(f"{definition['summary']}. {definition.get('description', '')}")]
        for side, heading in (("params", "Parameter"), ("result", "Result")):
            blocks += _fields_table(heading, definition[side], shared)
    blocks.append("## Shared objects")
    written: set[str] = set()
    while pending := [name for name in shared if name not in written]:
        written.add(name := pending[0])
        blocks += [f"### {name} object", escaped(shared[name].get("description", ""))]
        blocks += _fields_table("Field", shared[name], shared)
    return "\n\n".join(filter(None, blocks)) + "\n"


def _fields_table(heading: str, schema: Json, shared: dict[str, Json]) -> list[str]:
    rows = list(_rows(schema, "", shared))
    return [table((heading, "Type", "Notes"), rows)] if rows else []


def _rows(schema: Json, prefix: str, shared: dict[str, Json]) -> Iterator[tuple[str, str, str]]:
    required = schema.get("required", ())
    for name, field in schema.get("properties", {}).items():
        described = referenced(field["$ref"]) | field if "$ref" in field else field
        optional = ", optional" if required and name not in required else ""
        yield f"`{prefix}{name}`", _type_text(field, shared) + optional, escaped(described.get("description", ""))
        yield from _rows(field, f"{prefix}{name}.", shared)
        yield from _rows(field.get("items", {}), f"{prefix}{name}[].", shared)


def _type_text(schema: Json, shared: dict[str, Json]) -> str:
    if "$ref" in schema:
        name, target = schema["$ref"].rpartition("/")[2], referenced(schema["$ref"])
        if "properties" not in target:
            return _type_text(target, shared)
        shared[name] = target
        return f"[{name}](#{name}-object)"
    if "enum" in schema or "const" in schema:
        return ", ".join(f"`{json.dumps(value)}`" for value in schema.get("enum", [schema.get("const")]))
    if "items" in schema:
        return f"list of {_type_text(schema['items'], shared)}"
    kinds = schema.get("type", "any")
    return kinds if isinstance(kinds, str) else " or ".join(kinds)


if __name__ == "__main__":
    print(operations_page(), end="")
