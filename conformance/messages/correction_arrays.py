"""Many messages of Type 1, 11 or 101 at once, as arrays of their codes."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from conformance.messages.blocks import HEADER_BYTES
from conformance.messages.correction_layouts import CorrectionLayout, CorrectionLayouts

Array = NDArray[Any]

_LONGEST_BLOCK_BYTES = 255


def octet_rows(blocks: Sequence[bytes]) -> Array:
    """A row for each message block, padded with zeros."""
    return np.array(blocks, f"S{_LONGEST_BLOCK_BYTES}").view(np.uint8).reshape(len(blocks), _LONGEST_BLOCK_BYTES)


class CorrectionArray:
    """Messages of one layout. `octets` has a row for each."""

    def __init__(self, layout: CorrectionLayout, octets: Array) -> None:
        self.layout, self.octets = layout, octets

    def field(self, name: str) -> Array:
        """The code of a field that comes once in each message."""
        place = self.layout.fields[name]
        codes: Array = np.zeros(len(self.octets), np.int64)
        for octet in range((place.first_bit + place.bits - 1) // 8, place.octet - 1, -1):
            codes = codes << 8 | self.octets[:, octet]
        return codes >> place.first_bit % 8 & (1 << place.bits) - 1

    @cached_property
    def counts(self) -> Array:
        return self.field("measurements")

    @property
    def fits_its_length(self) -> Array:
        layout = self.layout
        fits: Array = self.octets[:, HEADER_BYTES - 1] == layout.start + layout.stride * self.counts + layout.tail
        return fits

    @cached_property
    def measurements(self) -> Array:
        """By message, measurement block and octet. A message that has fewer than the others runs on into its CRC."""
        start, stride = self.layout.start, self.layout.stride
        most = min(int(self.counts.max()), (_LONGEST_BLOCK_BYTES - start) // stride)
        return self.octets[:, start : start + most * stride].reshape(len(self.octets), most, stride)

    @cached_property
    def is_listed(self) -> Array:
        """Whether each message has each measurement block."""
        return np.arange(self.measurements.shape[1]) < self.counts[:, None]

    def octets_of(self, name: str) -> Array:
        """One field of the measurement blocks: by message, measurement block and octet."""
        place = self.layout.measurement[name]
        return self.measurements[..., place.octet : place.octet + place.repeats * place.bits // 8]

    def holds(self, name: str, octets: bytes) -> Array:
        """Whether a field is just these octets, by message and measurement block."""
        field = self.octets_of(name)
        found: Array = np.full(field.shape[:2], field.shape[2] == len(octets))
        for number, octet in enumerate(octets[: field.shape[2]]):
            found &= field[..., number] == octet
        return found

    def codes(self, name: str) -> Array:
        """A field of one octet, by message and measurement block."""
        return self.measurements[..., self.layout.measurement[name].octet]


def by_layout(octets: Array, layouts: CorrectionLayouts) -> Iterator[tuple[Array, CorrectionArray]]:
    """The corrections among these blocks, each layout's with the numbers of its rows, in the order first met."""
    found = []
    for layout in layouts.all:
        rows = np.flatnonzero(octets[:, 4] == layout.message_type)
        if len(rows) and "has_b_values" in layout.fields:
            rows = rows[CorrectionArray(layout, octets[rows]).field("has_b_values") == layout.has_b_values]
        if len(rows):
            found.append((rows, CorrectionArray(layout, octets[rows])))
    return iter(sorted(found, key=lambda each: int(each[0][0])))
