"""The reference page of the adapter protocol: `python -m conformance.reporting.operations_page`."""

import json
from collections.abc import Iterator

from conformance.core.protocol import Json, operation, operation_names, referenced
from conformance.reporting.exports import planned_vectors
from conformance.reporting.markdown import escaped, table
from conformance.running.options import parse_run_options

_INTRODUCTION = """\
# Adapter operations

Look up here what an [adapter](implementation.md) is sent, and what it must return. This shows a real exchange for each
operation that an adapter offers:

```sh
gbas adapter check "python examples/faulty_adapter.py"
```

- A name ends in its unit. A result may hold more fields than are listed.
- A result of the wrong type, or outside a range that is given here, is an `error`. A number within 1e-6 of the end of
  its range is taken as that end.
- A number must be within the operation's tolerance, in its own unit. Hex may be in either case.
- To reject is to raise `Rejected`, or to answer with error code 1."""
_ORIGIN = """\
This page is generated from the JSON Schemas in `conformance/core/operations/` and from the suite's cases, by
`python -m conformance.reporting.operations_page > docs/operations.md`."""
_PATTERNS = {"^([0-9A-Fa-f]{2})*$": "hex octets", "^[01]*$": "digits 0 and 1", "^[0-7]*$": "digits 0 to 7"}


def operations_page() -> str:
    names = sorted(operation_names(), key=lambda name: name != "describe")
    index = [(f"[`{name}`](#{name})", escaped(operation(name).definition["summary"])) for name in names]
    blocks = [_INTRODUCTION, table(("Operation", "What it gives"), index)]
    shared: dict[str, Json] = {}
    tolerances = _tolerances_of_cases()
    for name in names:
        definition = operation(name).definition
        blocks += [f"## {name}", escaped(f"{definition['summary']}. {definition.get('description', '')}")]
        for side, heading in (("params", "Parameter"), ("result", "Result")):
            blocks += _fields_table(heading, definition[side], shared)
        if tolerance := definition.get("tolerance", tolerances.get(name)):
            blocks.append(escaped(f"Tolerance: {tolerance}."))
        if answers := definition.get("answers"):
            blocks.append(table(("Given", "What to do"), [(escaped(key), escaped(answers[key])) for key in answers]))
    blocks.append("## Shared objects")
    written: set[str] = set()
    while pending := [name for name in shared if name not in written]:
        written.add(name := pending[0])
        blocks += [f"### {name} object", escaped(shared[name].get("description", ""))]
        blocks += _fields_table("Field", shared[name], shared)
    return "\n\n".join(filter(None, [*blocks, _ORIGIN])) + "\n"


def _tolerances_of_cases() -> dict[str, str]:
    """The tightest of each operation. One whose tolerance differs by field states that in its own file."""
    used: dict[str, list[float]] = {}
    for _, vector in planned_vectors(parse_run_options([]))[1]:
        if isinstance(vector.tolerance, int | float):
            used.setdefault(vector.operation, []).append(vector.tolerance)
    return {name: f"± {min(each):g}" if min(each) else "none" for name, each in used.items()}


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
            return _type_text(target | {key: schema[key] for key in schema if key != "$ref"}, shared)
        shared[name] = target
        return f"[{name}](#{name}-object)"
    if "enum" in schema or "const" in schema:
        return ", ".join(f"`{json.dumps(value)}`" for value in schema.get("enum", [schema.get("const")]))
    kinds = schema.get("type", "any")
    kind, *others = [kinds] if isinstance(kinds, str) else kinds
    if "items" in schema:
        count = f"{schema['minItems']} × " if schema.get("minItems", 0) == schema.get("maxItems") else ""
        return ", or ".join([f"list of {count}{_type_text(schema['items'], shared)}", *others])
    if "pattern" in schema:
        kind += f" of {_PATTERNS[schema['pattern']]}"
    if "minimum" in schema:
        upwards = f"to {schema['maximum']}" if "maximum" in schema else "or more"
        kind += f" ({schema['minimum']} {upwards})"
    return " or ".join([kind, *others])


if __name__ == "__main__":
    print(operations_page(), end="")
