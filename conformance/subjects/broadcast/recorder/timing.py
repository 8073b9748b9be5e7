"""Giving a file's bursts their frames and slots: by their stamps if those are steady, or else by the broadcast."""

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from conformance.messages.decoder import Decoder
from conformance.subjects.broadcast.clock import (
    COARSEST_FOR_SLOTS_NS,
    MOST_OFFSET_FOR_SLOTS_NS,
    MS,
    Clock,
    Grid,
    duration_ns,
)
from conformance.subjects.broadcast.correction_reader import CorrectionReader
from conformance.subjects.broadcast.files import RecordingFile
from conformance.subjects.broadcast.frame_runs import FrameRuns
from conformance.subjects.broadcast.frames import StationBurst
from conformance.subjects.broadcast.recorder import stamps as stamping
from conformance.subjects.broadcast.recorder.alignment import shift_to_letters, shift_to_z_counts
from conformance.subjects.broadcast.recorder.clock_offset import (
    Z_COUNT_PERIOD_MS,
    ClockOffset,
    Stamp,
    follow_clock,
    wrapped,
)
from conformance.subjects.broadcast.recorder.doubtful_slots import DoubtfulSlots
from conformance.subjects.broadcast.recorder.landmarks import in_order_sent, patterns_of, slot_group_of, ssid_of
from conformance.subjects.broadcast.recorder.lines import LineFaults
from conformance.subjects.broadcast.recorder.settings import Settings
from conformance.subjects.broadcast.recorder.shortened_bursts import shortened_bursts
from conformance.subjects.broadcast.recorder.slot_recovery import SlotRecovery
from conformance.subjects.broadcast.recorder.stalls import Stalls, find_stalls
from conformance.subjects.broadcast.recorder.steadiness import Steadiness
from gbas_ref.vdb.bursts import MAX_APPLICATION_BYTES

_HELD_BACK, _CONTEXT, _NEIGHBOURS = 60, 200, 8
_COARSEST_FOR_FRAMES_NS = 100 * MS
_NEAR_SLOT_START_NS = 5 * MS
_MOST_ERROR_FOR_SLOTS_MS, _MOST_ERROR_FOR_FRAMES_MS = 36, 190
_MOST_ERROR_FOR_JOINED_LINES_MS = 5
_SYMBOL_NS = 95_238
_MOST_PATTERNS = 200
_BURSTS_FOR_OFFSET = 40


class FileTiming:
    """Bursts are placed some time after they are read, so that a step of the clock is seen from both sides."""

    def __init__(
        self,
        file: RecordingFile,
        grid: Grid,
        decoder: Decoder,
        settings: Settings,
        faults: LineFaults,
        frames_old: Callable[[], int],
    ) -> None:
        """`frames_old` gives the age of the corrections, by which frames are counted where the stamps are doubted."""
        self._frames_old = frames_old
        self.clock = Clock(file=str(file.path))
        self.has_a_line_for_each_block = False
        self._file, self._grid, self._settings, self._faults = file, grid, settings, faults
        self._decoder, self.reader = decoder, CorrectionReader(decoder)
        self._steadiness: Steadiness | None = None
        self._at_end = settings.stamped_at == "end"
        self._context: list[StationBurst] = []
        self._patterns: set[int] = set()
        self._slots_are_sure, self._is_recovering = True, False
        self._slot_group = self._rest_ns = self._last_frame = 0
        self.unsure_frames = FrameRuns()
        """Those that may hold a burst that could not be placed."""

    def placed(self, batches: Iterator[list[StationBurst]]) -> Iterator[list[StationBurst]]:
        held: list[StationBurst] = []
        untimed: list[StationBurst] = []
        for batch in batches:
            timed = [each for each in batch if each.time_ns is not None]
            if len(timed) < len(batch):
                untimed += [each for each in batch if each.time_ns is None]
            if len(held) > 2 * _HELD_BACK:
                window, ready = held + timed[:_HELD_BACK], len(held)
                yield untimed + self._place(window, ready)
                held, untimed = [], []
            elif not held:
                yield untimed
                untimed = []
            held += timed
        last = self._place(held, len(held)) if held else []
        if last and last[-1].position is None:
            self.unsure_frames.add(self._last_frame, sys.maxsize)
        yield untimed + last

    def _place(self, window: list[StationBurst], ready: int) -> list[StationBurst]:
        steadiness = self._steadiness = self._steadiness or self._first_look(window)
        bursts, delay_ns = window[:ready], self._settings.delay_ns or 0
        if self._at_end or delay_ns:
            for heard in window:
                length_ns = duration_ns(len(heard.burst.data)) - self._rest_ns if self._at_end else 0
                heard.stamp_ns = (heard.burst.gps_ns or 0) - delay_ns - length_ns
        patterns = patterns_of(window, self._grid, self.reader)
        is_as_before = not self._is_recovering and patterns <= self._patterns and not self._at_end
        if is_as_before or self._stamps_give_slots(window, ready, steadiness):
            self._patterns = patterns | (self._patterns if len(self._patterns) < _MOST_PATTERNS else set())
            slot_ns, half_ns, clock = self._grid.slot_ns, self._grid.slot_ns // 2, self.clock
            clock.gives_frames = clock.gives_slots = True
            for heard in bursts:
                heard.time_ns, heard.clock = heard.stamp_ns, clock
                heard.slot = heard.position = (heard.stamp_ns + half_ns) // slot_ns
        if self._slots_are_sure and (self._at_end or (self.has_a_line_for_each_block and self._is_recovering)):
            for heard, is_extra in shortened_bursts(bursts, self._grid, self.clock, self.reader):
                self._unplace(heard, is_explained=not is_extra)
        for heard in bursts if self.has_a_line_for_each_block else ():
            heard.burst.whole &= heard.slot is not None
        if self._is_recovering or self._at_end:
            self._note_unsure_frames(bursts)
        self._context = (self._context + bursts[-_CONTEXT:])[-_CONTEXT:]
        return bursts

    def _note_unsure_frames(self, bursts: list[StationBurst]) -> None:
        for earlier, heard in pairwise([*(self._context[-1:] or bursts[:1]), *bursts]):
            if earlier.position is not None:
                self._last_frame = earlier.position // len(self._grid.letters)
            elif heard.position is not None:
                frame = heard.position // len(self._grid.letters)
                self.unsure_frames.add(min(self._last_frame, frame), max(self._last_frame, frame))

    def _first_look(self, window: list[StationBurst]) -> Steadiness:
        stamps = np.array([each.burst.gps_ns for each in window]) - (self._settings.delay_ns or 0)
        resolution_ns = stamping.resolution_ns([each.burst for each in window[:400]], self._grid)
        durations = np.array([duration_ns(len(each.burst.data)) for each in window])
        seem_to_mark_ends = False
        if self._file.is_vouched is not None:
            self._at_end = False
        elif self._settings.stamped_at is None and resolution_ns <= MS:
            seem_to_mark_ends = stamping.mark_ends(stamps, durations, self._grid, resolution_ns)
            # Bursts that were all of one length, until the recorder dropped blocks, are best placed by their stamps.
            self._at_end = seem_to_mark_ends and not stamping.is_steadier(
                stamps, stamps - durations, durations, self._grid
            )
        if self._at_end:
            self._rest_ns = stamping.rest_of_burst_ns(stamps - durations, self._grid, resolution_ns)
        error_ns = self._file.time_error_ns + (_SYMBOL_NS if self._rest_ns else 0)
        steadiness = Steadiness(self.clock, self._grid, self._settings, self._file.is_vouched, resolution_ns, error_ns)
        steadiness.seem_to_mark_ends = seem_to_mark_ends
        return steadiness

    def _stamps_give_slots(self, window: list[StationBurst], ready: int, steadiness: Steadiness) -> bool:
        """Where they do not, the bursts are placed by the broadcast."""
        clock, grid = self.clock, self._grid
        for heard in window[:ready]:
            heard.time_ns, heard.clock = heard.stamp_ns, clock
        if steadiness.resolution_ns > _COARSEST_FOR_FRAMES_NS:
            return False
        base_ns = window[0].stamp_ns // grid.frame_ns * grid.frame_ns
        bursts, stamps = in_order_sent([*self._context, *window], base_ns, self.reader)
        frame_ms, resolution_ms = grid.frame_ns / MS, steadiness.resolution_ns / MS
        stalls = Stalls(set(), set())
        if self._settings.time_error_ns is None and self._file.is_vouched is None:
            stalls = find_stalls(stamps, [each.burst.data for each in bursts], frame_ms, resolution_ms)
        offset = follow_clock(stamps, stalls.held, frame_ms, resolution_ms)
        steadiness.see(bursts, stamps, stalls, offset, base_ns)
        times = np.array([each.stamp_ns for each in window])
        on_slots = np.median(abs(stamping.from_slot_start(times, grid))) <= _NEAR_SLOT_START_NS + clock.error_ns
        is_borne_out = self._file.is_vouched is not False or (offset is None and self._ssid_bears_out(window))
        if on_slots and clock.is_fine and is_borne_out and not (clock.doubt or self._is_recovering):
            return True
        self._is_recovering = True
        if offset is None or offset.error_ms > _MOST_ERROR_FOR_FRAMES_MS:
            clock.weakness = clock.weakness or "the time stamps are not at the starts of slots"
            steadiness.see_offset(None, 0)
            for heard in window[:ready] if clock.gives_frames else ():
                self._unplace(heard, is_explained=False)
        else:
            self._recover(bursts, stamps, stalls, offset, base_ns, {id(each) for each in window[:ready]})
        return False

    def _ssid_bears_out(self, bursts: list[StationBurst]) -> bool:
        """Whether the stamps, as they stand, are on the slots and begin with the one that the SSID names."""
        grid, times = self._grid, np.array([each.stamp_ns for each in bursts])
        first_slot = ((times + grid.slot_ns // 2) // grid.slot_ns % len(grid.letters)).min()
        on_slots = np.median(abs(stamping.from_slot_start(times, grid))) <= _NEAR_SLOT_START_NS
        return bool(on_slots and first_slot == ssid_of(bursts, grid))

    def _recover(
        self,
        bursts: list[StationBurst],
        stamps: list[Stamp],
        stalls: Stalls,
        offset: ClockOffset,
        base_ns: int,
        ready: set[int],
    ) -> None:
        clock, grid, steadiness = self.clock, self._grid, self._steadiness
        assert steadiness
        clock.may_hide_lateness |= stalls.held != stalls.proven
        upsets = stalls.proven | offset.steps.keys()
        explained = {each + away for each in upsets for away in range(-_NEIGHBOURS, _NEIGHBOURS + 1)}
        if self.has_a_line_for_each_block:
            # Its lines were joined by their stamps, so a burst from a stall may hold blocks of two frames.
            stalls = stalls._replace(proven=set())
        recovery = SlotRecovery(stamps, [each.burst.data for each in bursts], stalls, offset, grid)
        self._slot_group = slot_group_of(bursts, grid, self._decoder) or self._slot_group
        if recovery.may_be_buffered_in_pairs(self._slot_group) and not self._ssid_bears_out(bursts):
            self._slots_are_sure = False
        sure = self._slots_are_sure = self._slots_are_sure and self._shows_slots(recovery, offset, steadiness)
        checked = DoubtfulSlots(recovery, offset, grid)
        checked.withdraw(sure)
        checked.settle_clashes(sure)
        shift = self._shift(checked, bursts, base_ns)
        checked.withdraw_mixed_frames(shift)
        if not sure:
            checked.withdraw_parted_copies(shift)
        strays = {number: ms for number, ms in checked.strays_ms().items() if number not in explained}
        offsets: list[int] = []
        steps = []
        for number, (heard, slot) in enumerate(zip(bursts, checked.slots, strict=True)):
            if id(heard) not in ready:
                continue
            if number in offset.steps or heard.burst.after_gap:
                steps.append(len(offsets))
            if slot is None or number in offset.steps:
                for neighbour in bursts[max(number - 1, 0) : number + 2]:
                    neighbour.beside_damage = True
            if slot is None:
                # Lines that have one stamp are taken for one burst, and a stall gives one stamp to several bursts.
                heard.burst.whole &= len(heard.burst.data) <= MAX_APPLICATION_BYTES
                self._unplace(heard, number in explained)
                continue
            heard.position, heard.time_ns = slot + shift, (slot + shift) * grid.slot_ns
            heard.slot = heard.position if sure else None
            offsets.append(heard.stamp_ns - heard.time_ns)
            if number in strays:
                self._note_stray(heard, heard.position, round(strays[number] * MS))
        clock.gives_frames, clock.gives_slots = True, sure
        moves_ns = [abs(wrapped(step_ms * MS, grid.frame_ns)) for step_ms in offset.steps.values()]
        clock.misses_slots |= checked.any_held_up or max(moves_ns, default=0) > MOST_OFFSET_FOR_SLOTS_NS
        is_unsaid = self._settings.stamped_at is None and self._file.is_vouched is None and not self._at_end
        clock.may_mark_ends = is_unsaid and bool(clock.doubt) and clock.error_ns > _NEAR_SLOT_START_NS
        if offsets:
            burst_ns = duration_ns(len(bursts[0].burst.data))
            steadiness.see_offset(_furthest_offset_ns(offsets, steps), burst_ns * (not self._at_end))

    def _note_stray(self, heard: StationBurst, position: int, late_ns: int) -> None:
        """It was taken back to its usual slot, but the station may have sent it when its stamp says."""
        clock, count = self.clock, len(self._grid.letters)
        clock.misses_slots, clock.stray_ns = True, max(clock.stray_ns, late_ns)
        if (position + round(late_ns / self._grid.slot_ns)) // count != position // count:
            self._faults.unexplained.add(heard.burst)

    def _shows_slots(self, recovery: SlotRecovery, offset: ClockOffset, steadiness: Steadiness) -> bool:
        if steadiness.resolution_ns > COARSEST_FOR_SLOTS_NS:
            return False
        if steadiness.seems_buffered or recovery.seems_buffered(offset.error_ms) or recovery.may_confuse_slots(offset):
            return False
        if self.has_a_line_for_each_block:
            return offset.error_ms <= _MOST_ERROR_FOR_JOINED_LINES_MS
        if offset.error_ms <= _MOST_ERROR_FOR_SLOTS_MS and not offset.steps:
            return True
        # One stamp no longer shows a slot, but many together do, where the slot group bears them out.
        count, group = len(self._grid.letters), self._slot_group
        used = {slot % count for slot in recovery.slots if slot is not None}
        fits = any(sum(1 << (slot + shift) % count for slot in used) == group for shift in range(count))
        return (fits and recovery.each_kind_keeps_one_slot) or offset.error_ms <= _MOST_ERROR_FOR_SLOTS_MS

    def _shift(self, checked: DoubtfulSlots, bursts: list[StationBurst], base_ns: int) -> int:
        """From the recovered slots to those of GPS time: as for the bursts before, or else by the broadcast."""
        pairs = zip(bursts, checked.slots, strict=True)
        earlier = Counter(
            heard.position - slot for heard, slot in pairs if None is not heard.position and slot is not None
        )
        if earlier:
            return earlier.most_common(1)[0][0]
        if not (placed := checked.placed):
            return 0
        shift = shift_to_letters(
            placed, self._grid, ssid_of(bursts, self._grid), self._slot_group, self._slots_are_sure
        )
        if self.clock.doubt or self._file.is_vouched is False:
            shift = shift_to_z_counts(placed, self._grid, shift, base_ns // MS % Z_COUNT_PERIOD_MS, self._frames_old())
        return shift + base_ns // self._grid.slot_ns

    def _unplace(self, heard: StationBurst, is_explained: bool) -> None:
        heard.time_ns = heard.slot = heard.position = None
        heard.clock = Clock()
        self._faults.unplaced.add(heard.burst)
        if not is_explained:
            self._faults.unexplained.add(heard.burst)


def _furthest_offset_ns(offsets_ns: list[int], steps: list[int]) -> int:
    """Medians leave out the jitter. None is taken across a step, where it would hide a short excursion."""
    runs = [run for run in np.split(np.array(offsets_ns), steps) if len(run)]
    pieces = [piece for run in runs for piece in np.array_split(run, max(len(run) // _BURSTS_FOR_OFFSET, 1))]
    return max((round(float(np.median(piece))) for piece in pieces), key=abs)
