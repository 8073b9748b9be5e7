"""Reading as little of a message of Type 1, 11 or 101 as the checks need."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from conformance.messages.blocks import CORRECTION_TYPES
from conformance.messages.correction_layouts import CorrectionLayout
from conformance.messages.decoder import Decoder
from conformance.subjects.broadcast.frames import Corrections, StationBurst

_HEAD_FIELDS = ("modified_z_count_s", "additional_message_flag", "measurements", "measurement_type", "has_b_values")

_Shape = tuple[CorrectionLayout, int, int, int, slice, slice, slice]
"""A message's layout, type, flag and measurement type, and where its sources, IODs and sigmas are."""


class CorrectionReader:
    def __init__(self, decoder: Decoder) -> None:
        self._layouts = decoder.correction_layouts
        self._z_count_places = {kind: _z_count_place(self._layouts.by_type[kind]) for kind in CORRECTION_TYPES}
        self._shape = lru_cache(maxsize=1024)(self._find_shape)

    def read(self, heard: StationBurst, block: bytes, end: int) -> Corrections | None:
        """None where the length does not fit the number of measurements (Tables B-70, B-70A and B-70B)."""
        head_octets, z_shift, z_mask = self._z_count_places[block[4]]
        head = int.from_bytes(block[:head_octets], "little")
        z_count = head >> z_shift & z_mask
        if (shape := self._shape(head ^ z_count << z_shift, head_octets, len(block))) is None:
            return None
        layout, kind, flag, measurement_type, sources, iods, sigmas = shape
        return Corrections(
            heard, block, end, layout, kind, z_count, flag, measurement_type, block[sources], block[iods], block[sigmas]
        )

    def z_counts_of(self, blocks: list[bytes]) -> NDArray[np.int64]:
        """The Z-count of each block, or -1 for one that holds no corrections."""
        width = max(head_octets for head_octets, _, _ in self._z_count_places.values())
        heads = np.array(blocks, f"S{width}").view(np.uint8).reshape(-1, width)
        z_counts = np.full(len(blocks), -1, np.int64)
        for kind, (_, shift, mask) in self._z_count_places.items():
            octets = heads[rows := heads[:, 4] == kind, shift // 8 : (shift + mask.bit_length() + 7) // 8]
            z_counts[rows] = octets @ 256 ** np.arange(octets.shape[1]) >> shift % 8 & mask
        return z_counts

    def _find_shape(self, head: int, head_octets: int, length: int) -> _Shape | None:
        layout = self._layouts.of(head.to_bytes(head_octets, "little"))
        fields, start, stride = layout.fields, layout.start, layout.stride
        if length != start + stride * fields["measurements"].code_in(head) + layout.tail:
            return None
        columns = {name: slice(start + each.octet, -layout.tail, stride) for name, each in layout.measurement.items()}
        return (
            layout,
            layout.message_type,
            fields["additional_message_flag"].code_in(head),
            fields["measurement_type"].code_in(head),
            columns["ranging_source_id"],
            columns.get("iod", slice(0)),
            columns[layout.first_sigma],
        )


def _z_count_place(layout: CorrectionLayout) -> tuple[int, int, int]:
    """How many octets hold the fields that say what a message is, and the first bit and mask of its Z-count."""
    fields = layout.fields
    end_bit = max(fields[name].first_bit + fields[name].bits for name in _HEAD_FIELDS if name in fields)
    z_count = fields["modified_z_count_s"]
    return (end_bit + 7) // 8, z_count.first_bit, (1 << z_count.bits) - 1
