"""Power in the slots that are not the station's (B-3.6.2.6)."""

import math
from dataclasses import dataclass, field

from conformance.catalogue.records import Record
from conformance.core.cases import Case
from conformance.core.findings import Finding, Outcome, undecided
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.subjects.broadcast.checks import SignalCheck
from conformance.subjects.broadcast.signals import Measured, Recorder
from conformance.suite.builders.measured_signal import SPIKE_ON_CARRIER, measured_signal, signal_finding
from gbas_ref.iq.demodulator import SLOT_MARGIN_S, SLOT_S
from gbas_ref.vdb.bursts import SLOTS

# A slot in use has a burst in every five frames (B-3.6.3.1.2), so a shorter stretch may not show them all.
_LEAST_SLOTS = 5 * len(SLOTS)
# Beyond this, a poor clock may lose count of the slots.
_LONGEST_GAP_S = 10
# A stated floor is doubled, for its own scatter and drift.
_FLOOR_MARGIN = 2


@dataclass
class _Stretch:
    """Bursts whose slots can be counted from one another. Slots are numbered from its first burst's."""

    recorder: Recorder
    gaps_before: int
    last_start_s: float
    last_slot: int = 0
    used: set[int] = field(default_factory=set)
    highest: dict[int, tuple[float, str]] = field(default_factory=dict)

    def unassigned(self) -> list[tuple[float, str]]:
        if self.last_slot < _LEAST_SLOTS:
            return []
        return [highest for slot, highest in self.highest.items() if slot not in self.used]


class UnassignedSlots(SignalCheck):
    clause = "B-3.6.2.6"

    def __init__(self, record: Record) -> None:
        self._limit = record.limit("unassigned_slot_power", "dBc")
        self._count, self._burst_power, self._spike_power = 0, 0.0, 0.0
        self._stretch: _Stretch | None = None
        self._earlier: list[tuple[float, str]] = []

    def see(self, measured: Measured) -> None:
        self._count += 1
        self._burst_power += measured.measurements.mean_power
        self._spike_power += measured.received.spike_power
        stretch = self._continued(measured)
        stretch.used.add(stretch.last_slot % len(SLOTS))
        for later, power in measured.received.slot_powers.items():
            slot = (stretch.last_slot + later) % len(SLOTS)
            if slot not in stretch.highest or power > stretch.highest[slot][0]:
                stretch.highest[slot] = power, f"{later * SLOT_S * 1e3:g} ms after {measured.burst.place}"

    def _continued(self, measured: Measured) -> _Stretch:
        stretch, start_s = self._stretch, measured.received.start_s
        if stretch and stretch.recorder is measured.recorder and stretch.gaps_before == measured.received.gaps_before:
            gap_s = start_s - stretch.last_start_s
            if gap_s < _LONGEST_GAP_S and abs(math.remainder(gap_s, SLOT_S)) < SLOT_MARGIN_S:
                stretch.last_start_s, stretch.last_slot = start_s, stretch.last_slot + round(gap_s / SLOT_S)
                return stretch
        self._earlier = sorted(self._earlier + (stretch.unassigned() if stretch else []))[-1:]
        self._stretch = _Stretch(measured.recorder, measured.received.gaps_before, start_s)
        return self._stretch

    def finding(self) -> Finding:
        assert self._stretch
        if not (unassigned := self._earlier + self._stretch.unassigned()):
            return undecided("the recording shows no slot that stays empty for five consecutive frames")
        power, place = max(unassigned)
        dbc = self._dbc(power)
        said = f"the power in an unassigned slot is up to {dbc:.1f} dBc"
        details = {"expected": str(self._limit), "actual": round(dbc, 1)}
        if self._limit.allows(dbc):
            if not self._limit.allows(hidden_dbc := self._dbc(self._stretch.recorder.most_power(power))):
                return undecided(
                    f"the unassigned slots are silent, but the samples' noise floor is {hidden_dbc:.1f} dBc"
                )
            if not self._limit.allows(spike_dbc := self._dbc(power + self._spike_power / self._count)):
                return undecided(f"the power in an unassigned slot is {spike_dbc:.1f} dBc, but {SPIKE_ON_CARRIER}")
            unseen = f"other operating conditions, and {SLOT_MARGIN_S * 1e3:g} ms at each end of a slot, are not shown"
            return Finding(Outcome.PARTIAL, f"{said} in this recording; {unseen}", details)
        floor_dbfs = self._stretch.recorder.noise_floor_dbfs
        if floor_dbfs is None:
            return undecided(
                f"{said}, which may be the recorder's noise floor or another transmitter;"
                " state what it records with the station off, with --iq-noise-floor-dbfs"
            )
        floor = 10 ** (floor_dbfs / 10)
        said += f" ({place}), over a noise floor of {self._dbc(floor):.1f} dBc"
        if self._limit.allows(self._dbc(power - _FLOOR_MARGIN * floor)):
            return undecided(f"{said}, which cannot tell whether the station's own is {self._limit}")
        return Finding(Outcome.FAIL, f"{said}; it should be {self._limit}", details)

    def _dbc(self, power: float) -> float:
        return 10 * math.log10(max(power * self._count / self._burst_power, 1e-20))


@clause("B-3.6.2.6", cases=measured_signal(UnassignedSlots, "unassigned-slots"))
def test_unassigned_slots(record: Record, case: Case, run: Run) -> Finding:
    return signal_finding(UnassignedSlots, run)
