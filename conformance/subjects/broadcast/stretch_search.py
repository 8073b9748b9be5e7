"""Finding the stretches in a batch of bursts, without gathering each frame."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from conformance.catalogue.catalogue import Catalogue
from conformance.messages.blocks import CORRECTION_TYPES
from conformance.messages.correction_arrays import Array, BlockArray, CorrectionArray
from conformance.messages.decoder import decoder_of
from conformance.subjects.broadcast.frames import Corrections, Frame, StationBurst, other_message
from conformance.subjects.broadcast.stretches import Series, Stretch, spans_of

# What follows a change, such as the announcement of a new ephemeris, is judged a frame at a time. It must be 1
# or more, since a batch may begin in the middle of a frame.
SETTLING_FRAMES = 4
# Fewer are judged sooner one by one.
LEAST_FRAMES = 16

_IS_OTHER = ~np.isin(np.arange(256), (3, *CORRECTION_TYPES))


class StretchSearch:
    """The bursts are in time order. Its frames are numbered from 0, and those with no place count as frames too."""

    def __init__(self, bursts: list[StationBurst], catalogue: Catalogue, slots_in_frame: int) -> None:
        self._bursts, self._decoder = bursts, decoder_of(catalogue)
        self._normal = catalogue["B-3.6.3.4.1"].parameters["normal_identifier"]
        self._alone = catalogue["B-3.6.4.2.3"].parameters["additional_message_flags"]["alone"]
        self._invalid = catalogue["B-3.6.4.2.4"].parameters["special_codes"]["sigma_pr_gnd_m"]
        positions = np.array([heard.position or 0 for heard in bursts])
        indexes, self._slots = np.divmod(positions, slots_in_frame)
        begins_frame = np.diff(indexes, prepend=-1) != 0
        self._frame_of_burst = np.cumsum(begins_frame) - 1
        self._starts = np.append(np.flatnonzero(begins_frame), len(bursts))
        self._indexes = indexes[begins_frame]
        self._pairs = [pair for heard in bursts for pair in heard.blocks]
        self._burst_of_block = np.repeat(np.arange(len(bursts)), [len(heard.blocks) for heard in bursts])
        self._frame_of_block = self._frame_of_burst[self._burst_of_block]
        self._array = BlockArray([block for block, _ in self._pairs])
        self._corrections = {
            array.layout: (rows, array) for rows, array in self._array.corrections(self._decoder.correction_layouts)
        }

    def spans(self) -> Iterator[tuple[int, int]]:
        """The first burst of each stretch, and the one after its last. The frame that follows it is in the batch."""
        for first, last in spans_of(self._repeats_the_one_before()):
            if last - first >= SETTLING_FRAMES + LEAST_FRAMES:
                yield int(self._starts[first + SETTLING_FRAMES]), int(self._starts[last])

    def stretch(
        self, start: int, stop: int, before: Frame, make_frame: Callable[[list[StationBurst]], Frame]
    ) -> Stretch:
        bursts, blocks = self._bursts[start:stop], slice(*np.searchsorted(self._burst_of_block, [start, stop]))
        frames = self._indexes[self._frame_of_block[blocks]]
        types, sizes = self._array.types[blocks], np.array([len(heard.burst.data) for heard in bursts])
        nulls, others = (np.flatnonzero(each) + blocks.start for each in (types == 3, _IS_OTHER.take(types)))
        return Stretch(
            before=before,
            first=int(frames[0]),
            last=int(frames[-1]),
            bursts=bursts,
            sizes=sizes,
            block_frames=frames,
            block_types=types,
            corrections={key: self._series(only, blocks) for key, [only] in before.corrections.items()},
            nulls=Counter(self._blocks(nulls)),
            others=list(map(partial(other_message, decoder=self._decoder), self._heard(others), self._blocks(others))),
            make_frame=make_frame,
        )

    def _series(self, before: Corrections, blocks: slice) -> Series:
        rows, array = self._corrections[before.layout]
        within = slice(*np.searchsorted(rows, [blocks.start, blocks.stop]))
        rows = rows[within]
        ends = np.array([self._pairs[row][1] for row in rows.tolist()])
        codes = CorrectionArray(before.layout, array.octets[within])
        return Series(before, self._heard(rows), self._blocks(rows), ends, codes)

    def _blocks(self, rows: Array) -> list[bytes]:
        return [self._pairs[row][0] for row in rows.tolist()]

    def _heard(self, rows: Array) -> list[StationBurst]:
        return [self._bursts[number] for number in self._burst_of_block[rows].tolist()]

    def _repeats_the_one_before(self) -> Array:
        slots_used = np.bitwise_or.reduceat(1 << self._slots, self._starts[:-1])
        plain = self._is_plain()
        follows = plain[1:] & plain[:-1] & (np.diff(self._indexes) == 1) & (np.diff(slots_used) == 0)
        for rows, array in self._corrections.values():
            forms = self._forms(rows, array)
            follows[np.flatnonzero(forms[1:] != forms[:-1]) // forms.shape[1]] = False
        return np.append(False, follows)

    def _forms(self, rows: Array, array: CorrectionArray) -> Array:
        """What must stay the same in each frame's message of one layout, or zeros for a frame that has none."""
        sources = array.codes("ranging_source_id").astype(np.int32) << 10 | self._is_invalid(array) | 2
        if "iod" in array.layout.measurement:
            sources |= array.codes("iod").astype(np.int32) << 2
        forms, frames = np.zeros((len(self._indexes), 1 + sources.shape[1]), np.int32), self._frame_of_block[rows]
        forms[frames, 0], forms[frames, 1:] = array.field("measurement_type"), np.sort(sources * array.is_listed)
        return forms

    def _is_plain(self) -> Array:
        """Whether each frame is of the kind that a stretch may hold."""
        frames, types = self._frame_of_block, self._array.types
        plain = np.zeros(len(self._indexes), bool)
        for rows, _ in self._corrections.values():
            plain[frames[rows]] = True
        plain[self._frame_of_burst[~self._are_plain_bursts()]] = False
        plain[frames[self._array.identifiers != self._normal]] = False
        plain[self._frame_of_burst[_repeated(self._burst_of_block[types == 3])]] = False
        for kind in CORRECTION_TYPES:
            plain[_repeated(frames[types == kind])] = False
        for rows, array in self._corrections.values():
            is_alone = array.field("additional_message_flag") == self._alone
            has_valid_source = (array.is_listed & ~self._is_invalid(array)).any(axis=1)
            plain[frames[rows[~(array.fits_its_length & is_alone & has_valid_source)]]] = False
        return plain

    def _are_plain_bursts(self) -> Array:
        usual = self._bursts[len(self._bursts) // 2]
        clock, ssid = usual.clock, usual.burst.ssid
        are_sound = [
            heard.slot is not None
            and heard.clock is clock
            and not (heard.damaged or heard.beside_damage)
            and (burst := heard.burst).ssid == ssid
            and burst.whole
            and burst.scrambled_bits is None
            and burst.signal is None
            for heard in self._bursts
        ]
        in_a_later_slot = (np.diff(self._frame_of_burst, prepend=-1) > 0) | (np.diff(self._slots, prepend=-1) > 0)
        plain: Array = np.array(are_sound) & in_a_later_slot
        return plain

    def _is_invalid(self, array: CorrectionArray) -> Array:
        invalid: Array = array.codes(array.layout.first_sigma) == self._invalid
        return invalid


def _repeated(ascending: Array) -> Array:
    repeated: Array = ascending[1:][np.diff(ascending) == 0]
    return repeated
