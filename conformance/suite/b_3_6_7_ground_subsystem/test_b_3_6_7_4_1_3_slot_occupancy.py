"""How much of each assigned slot is filled (B-3.6.7.4.1.3)."""

from conformance.catalogue.catalogue import Catalogue
from conformance.core.findings import Finding, at_most_partial
from conformance.subjects.broadcast.checks import BroadcastCheck
from conformance.subjects.broadcast.features import blocks_sent
from conformance.subjects.broadcast.frames import Frame, StationBurst
from conformance.subjects.broadcast.tally import Tally
from conformance.suite.b_3_6_3_data_structure.test_b_3_6_3_1_3_burst_timing import duration_ns
from conformance.suite.builders.recorded import Recorded, in_recording
from gbas_ref.vdb.blocks import MIN_BLOCK_BYTES


class SlotOccupancy(BroadcastCheck):
    def prepare(self, catalogue: Catalogue) -> None:
        self._limit = catalogue["B-3.6.7.4.1.3"].limits["occupancy"]
        self._most_bytes = catalogue["B-3.6.3.2"].parameters["max_application_data_bits"] // 8
        self._enough = frozenset(
            size for size in range(self._most_bytes + 1) if self._limit.allows(self._percent(size))
        )
        untested = "the recording does not show where bursts begin and end"
        self.occupancy, self.length = Tally("burst", untested), Tally("burst", untested)

    def see(self, frames: list[Frame]) -> None:
        checked = 0
        for frame in frames:
            for heard in frame.bursts:
                if heard.burst.whole and not heard.damaged:
                    checked += 1
                    if len(heard.burst.data) not in self._enough:
                        self._judge(heard, len(heard.burst.data))
            if frame.slot_group & ~frame.slots and not frame.at_edge and frame.bursts[0].slot is not None:
                self._judge_empty(frame, frame.slot_group & ~frame.slots)
        self.occupancy.checked += checked
        self.length.checked += checked

    def finish(self) -> None:
        if silent := self.reception.silent_frames:
            self.occupancy.leave_open(
                silent.first[0], "frames with no burst may be the recorder's dropout", silent.count
            )

    def _percent(self, size: int) -> float:
        return 100 * duration_ns(size) / self.grid.slot_ns

    def _judge(self, heard: StationBurst, size: int) -> None:
        if size > self._most_bytes:
            self.length.fail(heard.burst, f"{size} bytes of application data, limit {self._most_bytes}", size)
        elif size + MIN_BLOCK_BYTES > self._most_bytes:
            self.occupancy.remark(heard.burst, "a burst is a little short, but has no room for a Type 3 message")
        else:
            text = f"a burst of {size} bytes fills {self._percent(size):.1f} % of its slot, should be {self._limit}"
            self.occupancy.fail(heard.burst, text, -size)

    def _judge_empty(self, frame: Frame, empty: int) -> None:
        burst = frame.bursts[0].burst
        if unused := empty & ~frame.regular:
            letter = self.grid.letters[unused.bit_length() - 1]
            text = f"assigned slot {letter} stays empty while others are heard, should be filled {self._limit}"
            self.occupancy.fail(burst, text)
        else:
            self.occupancy.leave_open(burst, "an assigned slot with no burst may be the recorder's dropout")


def occupancy_finding(recorded: Recorded) -> Finding:
    finding = recorded.finding(recorded.broadcast.check(SlotOccupancy).occupancy)
    if reason := recorded.broadcast.without("slot"):
        return at_most_partial(finding, f"the bursts are long enough, but an empty slot would not show: {reason}")
    if 4 not in blocks_sent(recorded.broadcast):
        return at_most_partial(finding, "the bursts are long enough, but no slot group says which slots are assigned")
    return finding


@in_recording("B-3.6.7.4.1.3", of_any_block=True)
def test_slot_occupancy(recorded: Recorded) -> Finding:
    return occupancy_finding(recorded)
