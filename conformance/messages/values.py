"""Decoded messages. Each field of the edition's table is an attribute, and None stands for its special code."""

from typing import TYPE_CHECKING, Any


class Fields:
    """Never changed once it is made. Two are equal where all their fields are."""

    def __init__(self, /, **values: Any) -> None:
        vars(self).update(values)

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(tuple(vars(self).values()))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({vars(self)})"

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...


class Message(Fields):
    block_identifier: int
    gbas_id: str
    message_type: int


class AdditionalBlock(Fields):
    """A numbered block. One that has no table in the edition holds only `data_hex`."""

    block_number: int


class Type2(Message):
    additional_block_1: Fields | None
    additional_blocks: tuple[AdditionalBlock, ...]

    def block(self, number: int) -> AdditionalBlock | None:
        return next((each for each in self.additional_blocks if each.block_number == number), None)

    @property
    def gast_d_parameters(self) -> AdditionalBlock | None:
        return self.block(3)

    @property
    def authentication(self) -> AdditionalBlock | None:
        return self.block(4)


class FasDataSet(Fields):
    """A FAS data block with its alert limits. `fas_crc` is as it was sent."""

    threshold_crossing_height: float
    fas_crc: bytes
    has_valid_crc: bool


class Type4(Message):
    """A data set of another length than a FAS data set's holds only `data_hex`."""

    data_sets: tuple[Fields, ...]


class Type5(Message):
    pass
