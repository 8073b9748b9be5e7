"""A plain encoder that follows the tables in the records."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from conformance.catalogue.catalogue import Catalogue
from conformance.core.protocol import Json
from conformance.suite.oracles import bits

_ARCSECONDS_PER_DEGREE = 3600


class Piece(NamedTuple):
    """The bits of one field, and its dotted path in the message."""

    path: str
    bits: str


def step_of(row: Json) -> float:
    return float(row["step_arcsec"] / _ARCSECONDS_PER_DEGREE if "step_arcsec" in row else row.get("step", 1))


def joined(pieces: Iterable[Piece]) -> str:
    return "".join(piece.bits for piece in pieces)


class Encoder:
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self.tables: dict[str, list[Json]] = {}
        self.special_codes: dict[str, int] = {}
        for record in catalogue:
            self.tables |= record.parameters.get("tables", {})
            self.special_codes |= record.parameters.get("special_codes", {})

    def block_hex(self, message: Json) -> str:
        return bits.to_hex(joined(self.pieces(message)))

    def pieces(self, message: Json) -> list[Piece]:
        body = list(self._body(message))
        frame = self._catalogue["B-3.6.3.4"].parameters
        length = (frame["header_bits"] + len(joined(body)) + frame["crc_bits"]) // 8
        covered = [*self._walk("header", message | {"message_length": length}), *body]
        return [*covered, Piece("CRC", self.message_crc(joined(covered)))]

    def message_crc(self, covered: str) -> str:
        return bits.message_crc(self._catalogue, covered)

    def fas_crc(self, covered: str) -> str:
        return bits.fas_crc(self._catalogue, covered)

    def _body(self, message: Json) -> Iterator[Piece]:
        kind = message["message_type"]
        if kind == 3:
            octet = message.get("filler_octet", self._catalogue["B-3.6.4.4.2"].parameters["filler_octets"][0])
            yield Piece("filler", bits.lsb_first(octet, 8) * message["filler_bytes"])
        elif kind == 4:
            for index, data_set in enumerate(message["data_sets"]):
                yield from self._data_set(data_set, f"data_sets.{index}.")
        else:
            yield from self._walk(f"type-{kind}", message)
        if "additional_block_1" in message:
            yield from self._walk("block-1", message["additional_block_1"], "additional_block_1.")
        for index, block in enumerate(message.get("additional_blocks", ())):
            path = f"additional_blocks.{index}."
            number = Piece(f"{path}block_number", bits.lsb_first(block["block_number"], 8))
            yield from _with_length([number, *self._walk(f"block-{block['block_number']}", block, path)], path)

    def _data_set(self, data_set: Json, path: str) -> list[Piece]:
        block = list(self._walk("fas-block", data_set, path))
        crc = Piece(f"{path}FAS CRC", self.fas_crc(joined(block)))
        return _with_length([*block, crc, *self._walk("type-4-limits", data_set, path)], path)

    def _walk(self, table: str, values: Json, path: str = "") -> Iterator[Piece]:
        for row in self.tables[table]:
            if any(values[name] not in allowed for name, allowed in row.get("if", {}).items()):
                continue
            if "spare" in row:
                yield Piece(f"{path}spare", "0" * row["spare"])
            elif "count" in row:
                yield Piece(f"number of {path}{row['count']}", bits.lsb_first(len(values[row["count"]]), row["bits"]))
            elif "repeat" in row:
                for index, item in enumerate(values[row["repeat"]]):
                    yield from self._walk(row["table"], item, f"{path}{row['repeat']}.{index}.")
            else:
                value: Any = values.get(row["field"], row["default"]) if "default" in row else values[row["field"]]
                each_value = value if "times" in row else [value]
                yield Piece(path + row["field"], "".join(self._field(row, each) for each in each_value))

    def _field(self, row: Json, value: Any) -> str:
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


def _with_length(pieces: list[Piece], path: str) -> list[Piece]:
    return [Piece(f"{path}length", bits.lsb_first(len(joined(pieces)) // 8 + 1, 8)), *pieces]
