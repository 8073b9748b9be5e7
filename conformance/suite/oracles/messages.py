"""A plain encoder that follows the tables in the records."""

import copy
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.message_tables import MessageTables, Row, step_of
from conformance.core.protocol import Json
from conformance.suite.oracles import bits


class Piece(NamedTuple):
    """The bits of one field, and its dotted path in the message."""

    path: str
    bits: str


def joined(pieces: Iterable[Piece]) -> str:
    return "".join([piece.bits for piece in pieces])


def usual_value(row: Row) -> Any:
    """What is sent in a field that a message does not give: its default, or else the value nearest to a code of 0."""
    if "default" in row:
        value = row["default"]
    elif "codes" in row:
        value = row["codes"][0]
    elif row.keys() & {"flags", "character_bits"}:
        value = ""
    else:
        value = min(max(row.get("offset", 0), row.get("low", 0)), row.get("high", 0))
    return [value] * row["times"] if "times" in row and not isinstance(value, list) else value


class Encoder:
    """A message, an additional data block or a data set with `data_hex` holds those octets, whatever its table."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        tables = MessageTables(catalogue)
        self.tables, self.special_codes, self.added = tables.rows, tables.special_codes, tables.added

    def block(self, message: Json) -> bytes:
        return bits.to_octets(joined(self.pieces(message)))

    def block_hex(self, message: Json) -> str:
        return self.block(message).hex().upper()

    def pieces(self, message: Json) -> list[Piece]:
        body = list(self._body(message))
        frame = self._catalogue["B-3.6.3.4"].parameters
        length = (frame["header_bits"] + len(joined(body)) + frame["crc_bits"]) // 8
        covered = [*self._walk("header", message | {"message_length": length}), *body]
        return [*covered, Piece("CRC", self.message_crc(joined(covered)))]

    def fas_block(self, data_set: Json, path: str = "") -> list[Piece]:
        block = self._walk("fas-block", data_set, path)
        crc = bits.from_hex(data_set.get("mismatched_fas_crc_hex") or "") or self.fas_crc(joined(block))
        return [*block, Piece(f"{path}FAS CRC", crc)]

    def message_crc(self, covered: str) -> str:
        return bits.message_crc(self._catalogue, covered)

    def fas_crc(self, covered: str) -> str:
        return bits.fas_crc(self._catalogue, covered)

    def completed(self, message: Json) -> Json:
        """With the fields that an amendment has added. One that has a default may be left out."""
        lacking = [
            (number, row)
            for number, (table, values) in enumerate(self._tables_in(message))
            for row in self.tables.get(table, ())
            if "field" in row and "default" not in row and row["field"] not in values
        ]
        if lacking:
            message = copy.deepcopy(message)
            holders = [values for _, values in self._tables_in(message)]
            for number, row in lacking:
                holders[number][row["field"]] = usual_value(row)
        return message

    def _tables_in(self, message: Json) -> list[tuple[str, Json]]:
        found = [(f"type-{message['message_type']}", message)]
        found += [("block-1", message["additional_block_1"])] if message.get("additional_block_1") else []
        found += [(f"block-{each['block_number']}", each) for each in message.get("additional_blocks", ())]
        found += [(table, each) for each in message.get("data_sets", ()) for table in ("fas-block", "type-4-limits")]
        for table, values in found:
            lists = (row for row in self.tables.get(table, ()) if "repeat" in row)
            found += [(row["table"], item) for row in lists for item in values.get(row["repeat"], ())]
        return [(table, values) for table, values in found if "data_hex" not in values]

    def _body(self, message: Json) -> Iterator[Piece]:
        kind = message["message_type"]
        if kind == 3:
            octet = message.get("filler_octet", self._catalogue["B-3.6.4.4.2"].parameters["filler_octets"][0])
            yield Piece("filler", bits.lsb_first(octet, 8) * message["filler_bytes"])
        elif kind == 4:
            for index, data_set in enumerate(message["data_sets"]):
                yield from self._data_set(data_set, f"data_sets.{index}.")
        else:
            yield from _as_given(message, "") or self._walk(f"type-{kind}", message)
        if message.get("additional_block_1") is not None:
            yield from self._walk("block-1", message["additional_block_1"], "additional_block_1.")
        for index, block in enumerate(message.get("additional_blocks", ())):
            path = f"additional_blocks.{index}."
            number = Piece(f"{path}block_number", bits.lsb_first(block["block_number"], 8))
            content = _as_given(block, path) or self._walk(f"block-{block['block_number']}", block, path)
            yield from _with_length([number, *content], path)

    def _data_set(self, data_set: Json, path: str) -> list[Piece]:
        content = _as_given(data_set, path) or [
            *self.fas_block(data_set, path),
            *self._walk("type-4-limits", data_set, path),
        ]
        return _with_length(content, path)

    def _walk(self, table: str, values: Json, path: str = "") -> list[Piece]:
        pieces = []
        for row in self.tables[table]:
            if "if" in row and any(values[name] not in allowed for name, allowed in row["if"].items()):
                continue
            if name := row.get("field"):
                value = values[name] if name in values else usual_value(row)
                coded = (
                    "".join([self._field(row, each) for each in value]) if "times" in row else self._field(row, value)
                )
                pieces.append(Piece(path + name, coded))
            elif "spare" in row:
                pieces.append(Piece(f"{path}spare", "0" * row["spare"]))
            elif "count" in row:
                count = bits.lsb_first(len(values.get(row["count"], ())), row["bits"])
                pieces.append(Piece(f"number of {path}{row['count']}", count))
            else:
                for index, item in enumerate(values.get(row["repeat"], ())):
                    pieces += self._walk(row["table"], item, f"{path}{row['repeat']}.{index}.")
        return pieces

    def _field(self, row: Row, value: Any) -> str:
        if value is None:
            return bits.lsb_first(self.special_codes[row["field"]], row["bits"])
        if "codes" in row:
            return bits.lsb_first(row["codes"].index(value), row["bits"])
        if "flags" in row:
            return "".join("1" if flag in value else "0" for flag in row["flags"])
        if "character_bits" in row:
            characters = 1 if row["bits"] == row["character_bits"] else 4
            return "".join(
                bits.lsb_first(ord(character), row["character_bits"]).ljust(row["bits"] // characters, "0")
                for character in reversed(value.ljust(characters))
            )
        return bits.lsb_first(round((value - row.get("offset", 0)) / step_of(row)), row["bits"])


def _as_given(values: Json, path: str) -> list[Piece]:
    return [Piece(f"{path}data_hex", bits.from_hex(values["data_hex"]))] if "data_hex" in values else []


def _with_length(pieces: list[Piece], path: str) -> list[Piece]:
    return [Piece(f"{path}length", bits.lsb_first(len(joined(pieces)) // 8 + 1, 8)), *pieces]
