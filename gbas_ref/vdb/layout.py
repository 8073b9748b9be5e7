"""The kinds of row that a message table has, and the walk over them in both directions."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Protocol

from gbas_ref.errors import InputError
from gbas_ref.files.hexadecimal import parse_hex
from gbas_ref.vdb.bits import BitReader, BitWriter
from gbas_ref.vdb.codings import Coding

Values = dict[str, Any]


class Row(Protocol):
    def read(self, reader: BitReader, values: Values) -> None: ...
    def write(self, writer: BitWriter, values: Values) -> None: ...


class Item(Protocol):
    """Something that a table repeats."""

    def read(self, reader: BitReader) -> Any: ...
    def write(self, writer: BitWriter, item: Any) -> None: ...


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of any input error, so that it ends up naming the whole path."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def read_rows(rows: tuple[Row, ...], reader: BitReader, values: Values) -> Values:
    for row in rows:
        row.read(reader, values)
    return values


def write_rows(rows: tuple[Row, ...], values: Values) -> bytes:
    writer = BitWriter()
    for row in rows:
        row.write(writer, values)
    return writer.octets()


class Table:
    def __init__(self, kind: type, *rows: Row) -> None:
        self.kind, self.rows = kind, rows

    def read(self, reader: BitReader, **known: Any) -> Any:
        return self.kind(**read_rows(self.rows, reader, known))

    def read_whole(self, octets: bytes, **known: Any) -> Any:
        reader = BitReader(octets)
        item = self.read(reader, **known)
        if reader.bits_left:
            raise InputError(f"{reader.bits_left // 8} bytes are left over after the last field")
        return item

    def write(self, writer: BitWriter, item: Any) -> None:
        writer.write_octets(self.octets(item))

    def octets(self, item: Any) -> bytes:
        if not isinstance(item, self.kind):
            raise InputError(f"expected {self.kind.__name__}, not {type(item).__name__}")
        return write_rows(self.rows, vars(item))


@dataclass(frozen=True)
class Field:
    name: str
    coding: Coding

    def read(self, reader: BitReader, values: Values) -> None:
        values[self.name] = self.coding.decode(reader.read(self.coding.bits))

    def write(self, writer: BitWriter, values: Values) -> None:
        try:
            writer.write(self.coding.encode(values[self.name]), self.coding.bits)
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None


@dataclass(frozen=True)
class Depending:
    """A row whose form depends on an earlier field."""

    choose: Callable[[Values], Row]

    def read(self, reader: BitReader, values: Values) -> None:
        self.choose(values).read(reader, values)

    def write(self, writer: BitWriter, values: Values) -> None:
        self.choose(values).write(writer, values)


@dataclass(frozen=True)
class WithUnit:
    """A number whose scale is set by the selector that follows it."""

    name: str
    codings: Mapping[str, Coding]
    selector: Field

    def read(self, reader: BitReader, values: Values) -> None:
        code = reader.read(next(iter(self.codings.values())).bits)
        self.selector.read(reader, values)
        values[self.name] = self.codings[values[self.selector.name]].decode(code)

    def write(self, writer: BitWriter, values: Values) -> None:
        self.selector.write(BitWriter(), values)  # refuses an unknown unit before it is looked up
        Field(self.name, self.codings[values[self.selector.name]]).write(writer, values)
        self.selector.write(writer, values)


@dataclass(frozen=True)
class Array:
    name: str
    length: int
    coding: Coding

    def read(self, reader: BitReader, values: Values) -> None:
        values[self.name] = tuple(self.coding.decode(reader.read(self.coding.bits)) for _ in range(self.length))

    def write(self, writer: BitWriter, values: Values) -> None:
        with located(self.name):
            if len(values[self.name]) != self.length:
                raise InputError(f"needs {self.length} values here, not {len(values[self.name])}")
            for value in values[self.name]:
                writer.write(self.coding.encode(value), self.coding.bits)


@dataclass(frozen=True)
class Count:
    """The length of the list `name`, which a later `Repeat` holds."""

    name: str
    coding: Coding

    def read(self, reader: BitReader, values: Values) -> None:
        values[self.name] = self.coding.decode(reader.read(self.coding.bits))

    def write(self, writer: BitWriter, values: Values) -> None:
        with located(f"number of {self.name}"):
            writer.write(self.coding.encode(len(values[self.name])), self.coding.bits)


@dataclass(frozen=True)
class Repeat:
    """As many items as an earlier `Count` says, or else as many as there are."""

    name: str
    item: Item

    def read(self, reader: BitReader, values: Values) -> None:
        count = values.get(self.name)
        items: list[Any] = []
        try:
            while reader.bits_left if count is None else len(items) < count:
                items.append(self.item.read(reader))
        except InputError as error:
            raise InputError(f"{self.name}[{len(items)}]: {error}") from None
        values[self.name] = tuple(items)

    def write(self, writer: BitWriter, values: Values) -> None:
        for index, item in enumerate(values[self.name]):
            with located(f"{self.name}[{index}]"):
                self.item.write(writer, item)


@dataclass(frozen=True)
class Rest:
    """Whatever is left, uninterpreted."""

    name: str

    def read(self, reader: BitReader, values: Values) -> None:
        values[self.name] = reader.read_rest().hex().upper()

    def write(self, writer: BitWriter, values: Values) -> None:
        with located(self.name):
            writer.write_octets(parse_hex(values[self.name]))
