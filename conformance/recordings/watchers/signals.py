"""Hands whole bursts, and what was measured of them, to the checks in `conformance.signals`."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Protocol

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.records import Record
from conformance.running.cases import Finding, Outcome
from conformance.signals.coding import Coding
from conformance.signals.frequencies import Carrier, SymbolRate
from conformance.signals.offenders import LEAST_FAILING_SHARE, undecided
from conformance.signals.ramps import RampDown, RampUp, Stabilization
from conformance.signals.signal import Measured, Recorder, Signal
from conformance.signals.unassigned_slots import UnassignedSlots
from conformance.signals.waveform import ErrorVector, PulseShape
from gbas_ref.recordings.bursts import TimedBurst


class Meter(Protocol):
    def see(self, measured: Measured) -> None: ...

    def finding(self) -> Finding: ...


# By the name of its case: the clause, and its meter
METERS: dict[str, tuple[str, Callable[[Record], Meter]]] = {
    "carrier": ("B-3.6.2.1", Carrier),
    "pulse-shape": ("B-3.6.2.3", PulseShape),
    "error-vector": ("B-3.6.2.4", ErrorVector),
    "symbol-rate": ("B-3.6.2.5", SymbolRate),
    "unassigned-slots": ("B-3.6.2.6", UnassignedSlots),
    "ramp-up": ("B-3.6.3.1.4", RampUp),
    "stabilization": ("B-3.6.3.1.4", Stabilization),
    "ramp-down": ("B-3.6.3.1.5", RampDown),
}
_UNHARMED_BY_DISTORTION = ("carrier", "symbol-rate")


class Watcher:
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._recorders: set[Recorder] = set()
        self.signals, self._measured = 0, 0

    @cached_property
    def coding(self) -> Coding:
        return Coding(self._catalogue)

    @cached_property
    def _meters(self) -> dict[str, Meter]:
        records = {record.id: record for record in self._catalogue}
        return {name: meter(records[clause]) for name, (clause, meter) in METERS.items() if clause in records}

    def see(self, bursts: list[TimedBurst]) -> None:
        for burst in bursts:
            if burst.scrambled_bits is not None:
                self.coding.see(burst, burst.scrambled_bits)
                if isinstance(burst.signal, Signal):
                    self._measure(burst, burst.signal)

    def _measure(self, burst: TimedBurst, signal: Signal) -> None:
        self.signals += 1
        if measurements := signal.received.measurements:
            self._measured += 1
            self._recorders.add(signal.recorder)
            for meter in self._meters.values():
                meter.see(Measured(burst, signal.received, measurements, signal.recorder))

    def finding(self, name: str) -> Finding:
        if not self._measured:
            return undecided("no burst in the I/Q recording was received well enough to be measured")
        distortions = sorted(filter(None, (recorder.distortion for recorder in self._recorders)))
        if distortions and name not in _UNHARMED_BY_DISTORTION:
            return undecided(distortions[0])
        finding = self._meters[name].finding()
        if finding.outcome is Outcome.PASS and (unmeasured := self.signals - self._measured):
            lost = f"{unmeasured} of {self.signals} bursts were received too poorly to be measured"
            if unmeasured >= LEAST_FAILING_SHARE * self.signals:
                return replace(finding, outcome=Outcome.PARTIAL, message=f"{finding.message}, but {lost}")
            return replace(finding, remarks=[f"{lost}."])
        return finding
