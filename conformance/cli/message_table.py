"""A message as a table for people."""

from collections.abc import Iterator
from textwrap import indent
from typing import Any

from tabulate import tabulate

from gbas_ref.vdb.json_form import message_to_json
from gbas_ref.vdb.messages import NORMAL_BLOCK, TEST_BLOCK, Message
from gbas_ref.vdb.tables import SPECIAL_MEANINGS

_BLOCK_KINDS = {NORMAL_BLOCK: "", TEST_BLOCK: " (test)"}
_IN_ROWS = ("measurements", "impacted_sources", "stations")


def message_table(message: Message) -> str:
    fields = message_to_json(message)
    identifier = fields.pop("block_identifier")
    kind = _BLOCK_KINDS.get(identifier, f" (reserved block identifier {identifier:02X})")
    heading = f"Type {fields.pop('message_type')} from {fields.pop('gbas_id')}{kind}"
    return "\n".join([heading, *(indent(block, "  ") for block in _blocks(fields))])


def _blocks(fields: dict[str, Any]) -> Iterator[str]:
    nested = {name: value for name, value in fields.items() if isinstance(value, list | dict)}
    plain = [(name, _cell(name, value)) for name, value in fields.items() if name not in nested]
    if plain:
        yield tabulate(plain, tablefmt="plain", disable_numparse=True)
    for name, value in nested.items():
        if isinstance(value, dict):
            yield from _section(name, value)
        elif name in _IN_ROWS:
            yield f"{name}: {len(value)}"
            rows = [{key: _cell(key, cell) for key, cell in row.items()} for row in value]
            yield from (
                [indent(tabulate(rows, headers="keys", disable_numparse=True, stralign="right"), "  ")] if rows else []
            )
        else:
            for number, item in enumerate(value, start=1):
                yield from _section(f"{name}, {number} of {len(value)}", item)


def _section(title: str, fields: dict[str, Any]) -> Iterator[str]:
    yield f"{title}:"
    yield from (indent(block, "  ") for block in _blocks(fields))


def _cell(name: str, value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(_cell(name, item) for item in value)
    if value is None:
        return SPECIAL_MEANINGS[name]
    return f"{value:.12g}" if isinstance(value, float) else str(value)
