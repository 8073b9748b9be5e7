"""Rows for the parts of Types 2, 3 and 4 that are more than a run of fields."""

from collections.abc import Mapping
from dataclasses import dataclass

from gbas_ref.errors import InputError
from gbas_ref.files.hexadecimal import parse_hex
from gbas_ref.vdb.bits import BitReader, BitWriter
from gbas_ref.vdb.codings import Integer
from gbas_ref.vdb.crc import CRC_BYTES, fas_crc
from gbas_ref.vdb.layout import Rest, Row, Table, Values, located, read_rows, write_rows
from gbas_ref.vdb.messages import AdditionalBlock, FasDataSet, UnknownAdditionalBlock, UnknownDataSet

FAS_DATA_BYTES = 34
FAS_DATA_SET_BYTES = 41

_FILLER = b"\xaa"
_FILLER_BYTES = Integer(8, 0, 212)
_BLOCK_LENGTH = _BLOCK_NUMBER = Integer(8, 2, 255)
_DATA_SET_LENGTH = Integer(8, 2, 212)
_UNKNOWN_BLOCK = Table(UnknownAdditionalBlock, Rest("data_hex"))
_UNKNOWN_DATA_SET = Table(UnknownDataSet, Rest("data_hex"))


def _read_counted(reader: BitReader) -> bytes:
    """The octets after a length field that counts itself."""
    length = reader.read(8)
    if length < 2:
        raise InputError(f"its length field is {length}, and should be 2 or more")
    return reader.read_octets(length - 1)


def _write_counted(writer: BitWriter, octets: bytes, length: Integer) -> None:
    with located("length"):
        writer.write(length.encode(len(octets) + 1), 8)
    writer.write_octets(octets)


@dataclass(frozen=True)
class FirstAdditionalBlock:
    """Block 1 has no length or number, so it is there whenever anything follows (Table B-71)."""

    table: Table

    def read(self, reader: BitReader, values: Values) -> None:
        with located("additional_block_1"):
            values["additional_block_1"] = self.table.read(reader) if reader.bits_left else None

    def write(self, writer: BitWriter, values: Values) -> None:
        with located("additional_block_1"):
            if values["additional_block_1"] is not None:
                self.table.write(writer, values["additional_block_1"])
            elif values["additional_blocks"]:
                raise InputError("must be present when other additional blocks are")


@dataclass(frozen=True)
class NumberedBlock:
    """An additional data block with its length and number (B-3.6.4.3.2)."""

    tables: Mapping[int, Table]

    def read(self, reader: BitReader) -> AdditionalBlock:
        octets = _read_counted(reader)
        table = self.tables.get(octets[0], _UNKNOWN_BLOCK)
        block: AdditionalBlock = table.read_whole(octets[1:], block_number=octets[0])
        return block

    def write(self, writer: BitWriter, item: AdditionalBlock) -> None:
        with located("block_number"):
            number = _BLOCK_NUMBER.encode(item.block_number)
        unknown = isinstance(item, UnknownAdditionalBlock)
        table = _UNKNOWN_BLOCK if unknown else self.tables.get(number, _UNKNOWN_BLOCK)
        _write_counted(writer, bytes([number]) + table.octets(item), _BLOCK_LENGTH)


class Filler:
    """The body of a Type 3 message (B-3.6.4.4.2)."""

    def read(self, reader: BitReader, values: Values) -> None:
        filler = reader.read_rest()
        values["filler_bytes"] = len(filler)
        values["unusual_filler_hex"] = None if filler == _FILLER * len(filler) else filler.hex().upper()

    def write(self, writer: BitWriter, values: Values) -> None:
        with located("filler_bytes"):
            length = _FILLER_BYTES.encode(values["filler_bytes"])
        unusual = values["unusual_filler_hex"]
        filler = _FILLER * length if unusual is None else parse_hex(unusual)
        if len(filler) != length:
            raise InputError(f"unusual_filler_hex has {len(filler)} bytes, but filler_bytes is {length}")
        writer.write_octets(filler)


class FasBlock:
    """The fields of a FAS data block and the CRC over them (Table B-66)."""

    def __init__(self, *rows: Row) -> None:
        self.rows = rows

    def read(self, reader: BitReader, values: Values) -> None:
        data, crc = reader.read_octets(FAS_DATA_BYTES), reader.read_octets(CRC_BYTES)
        read_rows(self.rows, BitReader(data), values)
        values["mismatched_fas_crc_hex"] = None if crc == fas_crc(data) else crc.hex().upper()

    def write(self, writer: BitWriter, values: Values) -> None:
        data = write_rows(self.rows, values)
        mismatched = values["mismatched_fas_crc_hex"]
        crc = fas_crc(data) if mismatched is None else parse_hex(mismatched)
        if len(crc) != CRC_BYTES:
            raise InputError(f"mismatched_fas_crc_hex has {len(crc)} bytes, not {CRC_BYTES}")
        writer.write_octets(data + crc)


@dataclass(frozen=True)
class DataSet:
    """A data set of Type 4, known to hold a FAS data block by its length (Table B-72)."""

    fas_table: Table

    def read(self, reader: BitReader) -> FasDataSet | UnknownDataSet:
        octets = _read_counted(reader)
        table = self.fas_table if len(octets) + 1 == FAS_DATA_SET_BYTES else _UNKNOWN_DATA_SET
        data_set: FasDataSet | UnknownDataSet = table.read_whole(octets)
        return data_set

    def write(self, writer: BitWriter, item: FasDataSet | UnknownDataSet) -> None:
        table = _UNKNOWN_DATA_SET if isinstance(item, UnknownDataSet) else self.fas_table
        _write_counted(writer, table.octets(item), _DATA_SET_LENGTH)
