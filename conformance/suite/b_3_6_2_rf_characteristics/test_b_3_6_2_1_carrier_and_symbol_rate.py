"""The carrier (B-3.6.2.1) and the symbol rate (B-3.6.2.5), which are only as good as the recorder's clock."""

import math
from typing import ClassVar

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
# An EVM of 3%, below which distortion is too little to matter
_CLEAN_POWER = 0.03**2
_NOISE_DOUBT = 1.5


class _FrequencyError(SignalCheck):
    is_harmed_by_distortion = False
    exact_option: ClassVar[str]

    def __init__(self, name: str, limit: Limit) -> None:
        self._name, self._limit = name, limit
        self._count, self._weights, self._weighted = 0, 0.0, 0.0
        self._clock_ppm: float | None = None
        self._rounding_ppm = self._weighted_bias = self._weighted_squares = 0.0
        self._beyond, self._near = Faults(), Occurrences()

    def _add(self, measured: Measured, ppm: float, sigma_ppm: float, rounding_ppm: float) -> None:
        """`rounding_ppm` is what the file may have rounded off its centre or its rate."""
        sigma_ppm = max(sigma_ppm, _LEAST_SIGMA_PPM[self._name])
        self._count += 1
        self._weights += sigma_ppm**-2
        self._weighted += ppm * sigma_ppm**-2
        self._weighted_squares += (ppm / sigma_ppm) ** 2
        # Distortion, unlike noise, may be alike in every burst, and then no number of them averages it out.
        error, noise = measured.measurements.error_power, measured.noise_power
        if error > max(_NOISE_DOUBT * noise, _CLEAN_POWER):
            self._weighted_bias += sigma_ppm * math.sqrt(1 - noise / error) * sigma_ppm**-2
        self._clock_ppm = measured.recorder.clock_ppm
        self._rounding_ppm = max(self._rounding_ppm, rounding_ppm)
        least, clock_ppm = abs(ppm) - _BURST_SIGMAS * sigma_ppm, (self._clock_ppm or 0.0) + rounding_ppm
        if not self._limit.allows(least - clock_ppm):
            self._beyond.note(measured.burst, f"{ppm:+.4g} ppm", abs(ppm))
        elif not self._limit.allows(least + clock_ppm):
            self._near.add(measured.burst)

    def _is_enough(self, beyond: Faults) -> bool:
        return bool(beyond)

    def finding(self) -> Finding:
        mean = self._weighted / self._weights
        noise = max(_MEAN_SIGMAS / math.sqrt(self._weights), _LEAST_SIGMA_PPM[self._name])
        noise += self._weighted_bias / self._weights
        said = f"the {self._name} is {mean:+.4g} ± {noise:.2g} ppm off by the recorder's clock"
        if self._clock_ppm is None:
            return undecided(f"{said}, whose own error is not known; state it with --iq-clock-ppm")
        said += f", which is good to {self._clock_ppm:g} ppm"
        if self._rounding_ppm:
            said += f", in a file that may have rounded {self._rounding_ppm:.2g} ppm off (give {self.exact_option})"
        error_ppm = noise + self._clock_ppm + self._rounding_ppm
        details = {
            "expected": str(self._limit),
            "actual": round(mean, 4),
            "tolerance": f"± {error_ppm:.3g}",
        }
        if self._is_enough(self._beyond):
            worst = f"the {self._name} is up to {self._beyond.worst} off, and should be {self._limit}"
            return Finding(Outcome.FAIL, f"{worst}: {self._beyond.among(self._count)}", details)
        # One wild burst among a few moves their mean by more than its sigma says, but shows in their scatter.
        scatter = math.sqrt(max(self._weighted_squares / self._weights - mean**2, 0) / max(self._count - 1, 1))
        if not self._limit.allows(abs(mean) - error_ppm - max(_MEAN_SIGMAS * scatter - noise, 0)):
            return Finding(Outcome.FAIL, f"{said}; it should be {self._limit}", details)
        if not self._limit.allows(abs(mean) + error_ppm):
            cannot_tell = f"{said}; that cannot tell whether it is {self._limit}"
            return Finding(Outcome.NOT_TESTED, cannot_tell, adverse=not self._limit.allows(abs(mean) - noise))
        if self._beyond.count:
            few = (
                f"it is {self._beyond.worst} off in {self._beyond.among(self._count)}, which lost samples could explain"
            )
            return Finding(Outcome.PARTIAL, f"{said}; {few}", details, adverse=True)
        if self._near.count:
            near = f"the clock cannot tell whether it is {self._limit} in {self._near.among(self._count)}"
            return Finding(Outcome.PARTIAL, f"{said}; {near}", details)
        return Finding(Outcome.PASS, said, details)


class Carrier(_FrequencyError):
    clause = "B-3.6.2.1"
    exact_option = "--iq-centre-mhz"

    def __init__(self, record: Record) -> None:
        super().__init__("carrier", record.limit("frequency_error", "ppm"))
        self._unplaced_hz: float | None = None

    def see(self, measured: Measured) -> None:
        offset, recorder = measured.measurements.carrier_offset_hz, measured.recorder
        error_hz = recorder.tuning.carrier_error_hz(offset.value)
        if recorder.channel_hz:
            per_hz = 1e6 / recorder.channel_hz
            # An error in the rate scales the channel's distance from the centre.
            rounding_hz = recorder.centre_error_hz + abs(recorder.tuning.nominal_hz) * recorder.rate_error_ppm * 1e-6
            self._add(measured, error_hz * per_hz, offset.sigma * per_hz, rounding_hz * per_hz)
        else:
            self._unplaced_hz = error_hz

    def finding(self) -> Finding:
        if self._unplaced_hz is None:
            return super().finding()
        return undecided(
            f"the carrier is {self._unplaced_hz:+.1f} Hz from the recording's centre, whose frequency is not known;"
            " state it with --iq-centre-mhz, and the clock's error with --iq-clock-ppm"
        )


class SymbolRate(_FrequencyError):
    clause = "B-3.6.2.5"
    exact_option = "--iq-rate"

    def __init__(self, record: Record) -> None:
        super().__init__("symbol rate", record.limit("symbol_rate_error", "ppm"))
        self._nominal: float = record.parameters["symbols_per_s"]

    def see(self, measured: Measured) -> None:
        rate = measured.measurements.symbols_per_s
        ppm, sigma_ppm = (rate.value / self._nominal - 1) * 1e6, rate.sigma / self._nominal * 1e6
        self._add(measured, ppm, sigma_ppm, measured.recorder.rate_error_ppm)

    def _is_enough(self, beyond: Faults) -> bool:
        """A few samples lost within one burst shorten it as a faster clock would."""
        return beyond.count >= min(self._count, 2)


@clause("B-3.6.2.1", cases=measured_signal(Carrier, "carrier"))
def test_carrier(record: Record, case: Case, run: Run) -> Finding:
    return signal_finding(Carrier, run)


@clause("B-3.6.2.5", cases=measured_signal(SymbolRate, "symbol-rate"))
def test_symbol_rate(record: Record, case: Case, run: Run) -> Finding:
    return signal_finding(SymbolRate, run)
