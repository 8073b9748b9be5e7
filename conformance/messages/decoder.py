"""A decoder that follows the tables in the records. It reports what a block holds, in range or not."""

from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Any

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.message_tables import MessageTables, Row, table_bits
from conformance.messages.blocks import HEADER_BYTES
from conformance.messages.codes import reading_of
from conformance.messages.correction_layouts import CorrectionLayouts
from conformance.messages.crc import CRC_BYTES, crc_of
from conformance.messages.values import AdditionalBlock, FasDataSet, Fields, Message, Type2, Type4, Type5

_KINDS = {2: Type2, 4: Type4, 5: Type5}
Values = dict[str, Any]


class Misfit(Exception):
    """The message does not have the structure that its table gives, in the additional data block that is named."""

    def __init__(self, cause: str, block_number: int | None = None) -> None:
        super().__init__(cause)
        self.block_number = block_number


class _Bits:
    """Fields are sent least significant bit first (B-3.6.3.4)."""

    def __init__(self, octets: bytes) -> None:
        self._unread, self.left = int.from_bytes(octets, "little"), 8 * len(octets)

    def code(self, bits: int) -> int:
        if bits > self.left:
            raise Misfit(f"the data ends {bits - self.left} bits too soon")
        code = self._unread & (1 << bits) - 1
        self._unread >>= bits
        self.left -= bits
        return code

    def counted_octets(self) -> bytes:
        """Those after a length field that counts itself."""
        if (length := self.code(8)) < 2:
            raise Misfit(f"its length field is {length}, and should be 2 or more")
        return self.code(8 * length - 8).to_bytes(length - 1, "little")

    def check_all_read(self) -> None:
        if self.left:
            raise Misfit(f"{self.left // 8} bytes are left over after the last field")


class Decoder:
    def __init__(self, catalogue: Catalogue) -> None:
        self.tables = tables = MessageTables(catalogue)
        self._fas_generator = catalogue["B-3.6.4.5.1"].parameters["generator_powers"]
        self._readings = {
            id(row): reading_of(row, tables.special_codes.get(row.get("field", "")))
            for rows in tables.rows.values()
            for row in rows
            if "bits" in row
        }
        self._fas_bytes, self._limits_bytes = (
            table_bits(tables.rows[name]) // 8 for name in ("fas-block", "type-4-limits")
        )
        self.message_or_misfit = lru_cache(maxsize=512)(self._message_or_misfit)

    @cached_property
    def correction_layouts(self) -> CorrectionLayouts:
        return CorrectionLayouts(self.tables)

    def knows(self, message_type: int) -> bool:
        return message_type == 4 or f"type-{message_type}" in self.tables.rows

    def message(self, block: bytes) -> Message:
        """The block is of a type that the decoder knows. Its CRC is not checked here."""
        header = self._fields("header", _Bits(block[:HEADER_BYTES]), {})
        kind, body = header["message_type"], _Bits(block[HEADER_BYTES:-CRC_BYTES])
        if (length := header.pop("message_length")) != len(block):
            raise Misfit(f"the header gives a length of {length} bytes, but there are {len(block)}")
        return _KINDS.get(kind, Message)(**header | _within(f"Type {kind}", self._body, kind, body))

    def _message_or_misfit(self, block: bytes) -> Message | Misfit:
        try:
            return self.message(block)
        except Misfit as misfit:
            return misfit.with_traceback(None)

    def _body(self, kind: int, bits: _Bits) -> Values:
        if kind == 4:
            return {"data_sets": _items("data_sets", None, bits, self._data_set)}
        values = self._fields(f"type-{kind}", bits, {})
        if kind == 2:
            # Block 1 has no length or number, so it is there whenever anything follows (Table B-71).
            first = Fields(**_within("additional_block_1", self._fields, "block-1", bits, {})) if bits.left else None
            numbered = _items("additional_blocks", None, bits, self._numbered_block)
            values |= {"additional_block_1": first, "additional_blocks": numbered}
        bits.check_all_read()
        return values

    def _numbered_block(self, bits: _Bits) -> Fields:
        number, *content = bits.counted_octets()
        if number == 1 or f"block-{number}" not in self.tables.rows:
            return AdditionalBlock(block_number=number, data_hex=bytes(content).hex().upper())
        try:
            values = self._fields(f"block-{number}", own := _Bits(bytes(content)), {})
            own.check_all_read()
        except Misfit as misfit:
            raise Misfit(f"block {number} does not fit its table: {misfit}", number) from None
        return AdditionalBlock(**values | {"block_number": number})

    def _data_set(self, bits: _Bits) -> Fields:
        """It is known to hold a FAS data block by its length (Table B-72)."""
        octets, crc_end = bits.counted_octets(), self._fas_bytes + CRC_BYTES
        if len(octets) != crc_end + self._limits_bytes:
            return Fields(data_hex=octets.hex().upper())
        values = self._fields("fas-block", _Bits(octets[: self._fas_bytes]), {})
        values |= self._fields("type-4-limits", _Bits(octets[crc_end:]), values)
        crc = {
            "fas_crc": octets[self._fas_bytes : crc_end],
            "has_valid_crc": not crc_of(octets[:crc_end], self._fas_generator),
        }
        return FasDataSet(**values | crc)

    def _fields(self, table: str, bits: _Bits, outer: Values) -> Values:
        """A field's coding may depend on a later field, as the TCH's does on its unit, so those are read last."""
        values: Values = {}
        depending: list[tuple[Row, Any]] = []
        for number, row in enumerate(self.tables.rows[table]):
            if "spare" in row:
                values[f"spare_in_{table}_row_{number}"] = bits.code(row["spare"])
            elif "repeat" in row:
                values[row["repeat"]] = self._repeated(row, bits, outer | values)
            elif "if" in row:
                is_same_field = depending and depending[-1][0]["field"] == row["field"]
                depending.append((row, depending[-1][1] if is_same_field else bits.code(row["bits"])))
            elif "times" in row:
                times = row["times"] if outer.get("has_b_values", True) or row["field"] != "b_values_m" else 0
                values[row["field"]] = tuple(self._readings[id(row)](bits.code(row["bits"])) for _ in range(times))
            else:
                values[row.get("field") or row["count"]] = self._readings[id(row)](bits.code(row["bits"]))
        for row, code in depending:
            if row["field"] not in values or all((outer | values)[name] in each for name, each in row["if"].items()):
                values[row["field"]] = self._readings[id(row)](code)
        return values

    def _repeated(self, row: Row, bits: _Bits, outer: Values) -> tuple[Fields, ...]:
        count = outer.get(row["repeat"])
        return _items(row["repeat"], count, bits, lambda _: Fields(**self._fields(row["table"], bits, outer)))


@lru_cache(maxsize=4)
def decoder_of(catalogue: Catalogue) -> Decoder:
    return Decoder(catalogue)


def _items(name: str, count: int | None, bits: _Bits, read: Callable[[_Bits], Fields]) -> tuple[Fields, ...]:
    """As many as an earlier count says, or else as many as there are."""
    items: list[Fields] = []
    while bits.left if count is None else len(items) < count:
        items.append(_within(f"{name}[{len(items)}]", read, bits))
    return tuple(items)


def _within(place: str, read: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return read(*arguments)
    except Misfit as misfit:
        raise Misfit(f"{place}: {misfit}", misfit.block_number) from None
