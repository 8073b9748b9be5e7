"""Many messages of Type 1, 11 or 101 at once, as arrays of their codes."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from conformance.messages.blocks import HEADER_BYTES
from conformance.messages.correction_layouts import CorrectionLayout, CorrectionLayouts

Array = NDArray[Any]

_LONGEST_BLOCK_BYTES = 255


class CorrectionArray:
    """Messages of one layout. `octets` has a row for each, in which a short one is followed by other octets."""

    def __init__(self, layout: CorrectionLayout, octets: Array) -> None:
        self.layout, self.octets = layout, octets

    def field(self, name: str) -> Array:
        """The code of a field that comes once in each message."""
        place = self.layout.fields[name]
        last = (place.first_bit + place.bits - 1) // 8
        codes: Array = self.octets[:, last].astype(np.int64)
        for octet in range(last - 1, place.octet - 1, -1):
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
        """By message, measurement block and octet. Only those that `is_listed` are truly measurement blocks."""
        start, stride = self.layout.start, self.layout.stride
        most = min(int(self.counts.max()), (self.octets.shape[1] - start) // stride)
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
        if field.shape[2] != len(octets):
            return np.zeros(field.shape[:2], bool)
        word = f"<u{len(octets)}"
        found: Array = field.view(word)[..., 0] == np.frombuffer(octets, word)[0]
        return found

    def codes(self, name: str) -> Array:
        """A field of one octet, by message and measurement block."""
        return self.measurements[..., self.layout.measurement[name].octet]


class BlockArray:
    """Message blocks of any types, in order."""

    def __init__(self, blocks: Sequence[bytes]) -> None:
        self._octets = np.frombuffer(b"".join([*blocks, bytes(_LONGEST_BLOCK_BYTES)]), np.uint8)
        self._lengths = np.frombuffer(bytes(map(len, blocks)), np.uint8)
        self._starts = np.cumsum(self._lengths, dtype=np.intp) - self._lengths
        self.identifiers, self.types = self._octets.take(self._starts), self._octets.take(self._starts + 4)

    def corrections(self, layouts: CorrectionLayouts) -> list[tuple[Array, CorrectionArray]]:
        """Those of each layout, with their numbers among the blocks, in the order first met."""
        found = []
        for layout in layouts.all:
            numbers = np.flatnonzero(self.types == layout.message_type)
            if len(numbers) and "has_b_values" in layout.fields:
                numbers = numbers[self._array(layout, numbers).field("has_b_values") == layout.has_b_values]
            if len(numbers):
                found.append((numbers, self._array(layout, numbers)))
        return sorted(found, key=lambda each: int(each[0][0]))

    def _array(self, layout: CorrectionLayout, numbers: Array) -> CorrectionArray:
        width = max(int(self._lengths[numbers].max()), layout.start)
        return CorrectionArray(layout, sliding_window_view(self._octets, width)[self._starts[numbers]])
