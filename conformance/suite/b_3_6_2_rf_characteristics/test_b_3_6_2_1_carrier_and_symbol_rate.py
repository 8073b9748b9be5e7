"""The carrier (B-3.6.2.1) and the symbol rate (B-3.6.2.5), which are only as good as the recorder's clock."""

import math

from conformance.catalogue.records import Limit, Record
from conformance.core.cases import Case
from conformance.core.findings import Finding, Outcome, undecided
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.subjects.broadcast.checks import SignalCheck
from conformance.subjects.broadcast.signals import Measured
from conformance.subjects.broadcast.tally import Faults, Occurrences
from conformance.suite.builders.measured_signal import measured_signal, signal_finding

# One burst among a day's must not stray this far by chance, and the mean of all is a single trial.
_BURST_SIGMAS = 6
_MEAN_SIGMAS = 3
# The demodulator's own error on a perfect signal is below this.
_LEAST_SIGMA_PPM = {"carrier": 1e-5, "symbol rate": 0.1}


class _FrequencyError(SignalCheck):
    is_harmed_by_distortion = False

    def __init__(self, name: str, limit: Limit) -> None:
        self._name, self._limit = name, limit
        self._count, self._weights, self._weighted = 0, 0.0, 0.0
        self._clock_ppm: float | None = None
        self._beyond, self._near = Faults(), Occurrences()

    def _add(self, measured: Measured, ppm: float, sigma_ppm: float) -> None:
        sigma_ppm = max(sigma_ppm, _LEAST_SIGMA_PPM[self._name])
        self._count += 1
        self._weights += sigma_ppm**-2
        self._weighted += ppm * sigma_ppm**-2
        self._clock_ppm = measured.recorder.clock_ppm
        least, clock_ppm = abs(ppm) - _BURST_SIGMAS * sigma_ppm, self._clock_ppm or 0.0
        if not self._limit.allows(least - clock_ppm):
            self._beyond.note(measured.burst, f"{ppm:+.4g} ppm", abs(ppm))
        elif not self._limit.allows(least + clock_ppm):
            self._near.add(measured.burst)

    def finding(self) -> Finding:
        mean = self._weighted / self._weights
        noise = max(_MEAN_SIGMAS / math.sqrt(self._weights), _LEAST_SIGMA_PPM[self._name])
        said = f"the {self._name} is {mean:+.4g} ± {noise:.2g} ppm off by the recorder's clock"
        if self._clock_ppm is None:
            return undecided(f"{said}, whose own error is not known; state it with --iq-clock-ppm")
        said += f", which is good to {self._clock_ppm:g} ppm"
        details = {
            "expected": str(self._limit),
            "actual": round(mean, 4),
            "tolerance": f"± {noise + self._clock_ppm:.3g}",
        }
        if self._beyond.count:
            worst = f"the {self._name} is up to {self._beyond.worst} off, and should be {self._limit}"
            return Finding(Outcome.FAIL, f"{worst}: {self._beyond.among(self._count)}", details)
        if not self._limit.allows(abs(mean) - noise - self._clock_ppm):
            return Finding(Outcome.FAIL, f"{said}; it should be {self._limit}", details)
        if not self._limit.allows(abs(mean) + noise + self._clock_ppm):
            return undecided(f"{said}; that cannot tell whether it is {self._limit}")
        if self._near.count:
            near = f"the clock cannot tell whether it is {self._limit} in {self._near.among(self._count)}"
            return Finding(Outcome.PARTIAL, f"{said}; {near}", details)
        return Finding(Outcome.PASS, said, details)


class Carrier(_FrequencyError):
    clause = "B-3.6.2.1"

    def __init__(self, record: Record) -> None:
        super().__init__("carrier", record.limits["frequency_error"])
        self._unplaced_hz: float | None = None

    def see(self, measured: Measured) -> None:
        offset, channel_hz = measured.measurements.carrier_offset_hz, measured.recorder.channel_hz
        if channel_hz:
            self._add(measured, offset.value / channel_hz * 1e6, offset.sigma / channel_hz * 1e6)
        else:
            self._unplaced_hz = offset.value

    def finding(self) -> Finding:
        if self._unplaced_hz is None:
            return super().finding()
        return undecided(
            f"the carrier is {self._unplaced_hz:+.1f} Hz from the recording's centre, whose frequency is not known;"
            " state it with --iq-centre-mhz, and the clock's error with --iq-clock-ppm"
        )


class SymbolRate(_FrequencyError):
    clause = "B-3.6.2.5"

    def __init__(self, record: Record) -> None:
        super().__init__("symbol rate", record.limits["symbol_rate_error"])
        self._nominal: float = record.parameters["symbols_per_s"]

    def see(self, measured: Measured) -> None:
        rate = measured.measurements.symbols_per_s
        self._add(measured, (rate.value / self._nominal - 1) * 1e6, rate.sigma / self._nominal * 1e6)


@clause("B-3.6.2.1", cases=measured_signal(Carrier, "carrier"))
def test_carrier(record: Record, case: Case, run: Run) -> Finding:
    return signal_finding(Carrier, run)


@clause("B-3.6.2.5", cases=measured_signal(SymbolRate, "symbol-rate"))
def test_symbol_rate(record: Record, case: Case, run: Run) -> Finding:
    return signal_finding(SymbolRate, run)
