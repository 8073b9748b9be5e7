"""Which clause defines each field of a message."""

import re
from collections.abc import Mapping

from conformance.catalogue.message_tables import AddedTable
from conformance.core.causes import Cause

FORMAT, HEADER, TYPES, TABLES = "B-3.6.3.4", "B-3.6.3.4.1", "B-3.6.4.1", "B-3.6.6"
CRC_CLAUSES = ("B-3.6.3.4.2", *(f"B-3.6.3.4.2.{number}" for number in range(1, 6)))
BLOCK_1, NUMBERED_BLOCKS, FAS_BLOCK = "B-3.6.4.3.1", "B-3.6.4.3.2", "B-3.6.4.5.1"

_HEADER_FIELDS = ("block_identifier", "gbas_id", "message_length")
_BLOCKS = {"1": BLOCK_1, "2": "B-3.6.4.3.2.1", "3": "B-3.6.4.3.2.2", "4": "B-3.6.4.3.2.3"}
_CORRECTIONS = {1: "B-3.6.4.2", 101: "B-3.6.4.10", 11: "B-3.6.4.11"}
_OTHER_TYPES = {2: "B-3.6.4.3", 3: "B-3.6.4.4.2", 4: "B-3.6.4.5", 5: "B-3.6.4.6"}
_DATA_SET_FIELDS = ("data_sets", "length", "fasval_m", "faslal_m")

# These say how whole messages are made up, so any wrong field hides them.
ABOUT_WHOLE_MESSAGES = {FORMAT, *(f"{section}.{number}" for section in _CORRECTIONS.values() for number in (1, 2))}
# Any message serves to show these.
SHOWN_BY_ANY_MESSAGE = {FORMAT, TYPES, *CRC_CLAUSES}


def clause_of_type(message_type: int) -> str:
    if message_type in _CORRECTIONS:
        return f"{_CORRECTIONS[message_type]}.1"
    return _OTHER_TYPES.get(message_type, TABLES)


def added_table_of(message_type: int, path: str, added: Mapping[str, AddedTable]) -> AddedTable | None:
    """The table that an amendment adds for the field, or with an empty path for the whole message."""
    block = re.match(r"(?:number of )?additional_block_(\d+)", path)
    is_of_the_frame = path in ("CRC", "message_type", *_HEADER_FIELDS)
    return None if is_of_the_frame else added.get(f"block-{block[1]}" if block else f"type-{message_type}")


def causes_of(message_type: int, path: str) -> list[Cause]:
    """`path` is dotted, and names a numbered block as `additional_block_3`."""
    steps = [step for step in path.removeprefix("number of ").split(".") if not step.isdigit()]
    name = steps[-1]
    if name == "CRC":
        return [Cause(each, "the message CRC is wrong") for each in CRC_CLAUSES]
    if name in _HEADER_FIELDS:
        return [Cause(HEADER, f"the header's {name} is wrong")]
    what = f"Type {message_type} has the wrong {'.'.join(steps)}"
    if name == "message_type":
        return [Cause(TYPES, what, "coding")]
    if name == "FAS CRC":
        return [Cause(FAS_BLOCK, what, "fas-crc")]
    clause_id = _clause_of_field(message_type, steps)
    tabled = clause_id not in (FAS_BLOCK, NUMBERED_BLOCKS, *list(_BLOCKS.values())[1:])
    table = "block-1" if clause_id == BLOCK_1 else f"type-{message_type}"
    return [Cause(clause_id, what, "coding"), *([Cause(TABLES, what, table)] if tabled else [])]


def _clause_of_field(message_type: int, steps: list[str]) -> str:
    if message_type in _CORRECTIONS:
        number = 1 if steps == ["measurements"] else 4 if steps[0] == "measurements" else 3
        return f"{_CORRECTIONS[message_type]}.{number}"
    if block := re.fullmatch(r"additional_block_(\d+)", steps[0]):
        framing = block[1] != "1" and (len(steps) == 1 or steps[-1] in ("length", "block_number"))
        return NUMBERED_BLOCKS if framing else _BLOCKS.get(block[1], NUMBERED_BLOCKS)
    if message_type == 4 and steps[-1] not in _DATA_SET_FIELDS:
        return FAS_BLOCK
    return clause_of_type(message_type)
