"""Ramp-up and stabilization (B-3.6.3.1.4), and ramp-down (B-3.6.3.1.5).

Times count from the symbol clock. The standard does not say where in its symbol a pulse peaks: a pass takes the
middle, and a failure must hold for either end as well.
"""

import math

import numpy as np

from conformance.catalogue.records import Limit, Record
from conformance.core.cases import Case
from conformance.core.findings import Finding, Outcome, undecided
from conformance.core.protocol import Json
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.subjects.broadcast.checks import SignalCheck
from conformance.subjects.broadcast.signals import Measured
from conformance.subjects.broadcast.tally import Faults, Occurrences
from conformance.suite.builders.measured_signal import SPIKE_ON_CARRIER, are_habitual, measured_signal, signal_finding
from gbas_ref.iq.detection import FIRST_SYNC_SYMBOL
from gbas_ref.iq.measurements import RAMP_DOWN_TIMES, RAMP_UP_TIMES
from gbas_ref.iq.pulse import Reals
from gbas_ref.vdb.symbols import SYMBOLS_PER_S

_SYMBOL_US = 1e6 / SYMBOLS_PER_S
_BURST_SIGMAS = 4.5
_MEAN_SIGMAS = 3
# Well above the noise of any recording that can show a ramp, and the channel filter's ringing
_OFF_POWER = 0.05
_CUT_OFF = "the recording cuts off the ramp of every burst"


class _Ramp(SignalCheck):
    """`level` is the power to be crossed, relative to the steady power."""

    def __init__(self, name: str, limit: Limit, level: float, symbol_times: Reals) -> None:
        self._name, self._limit, self._level = name, limit, level
        self._times_us = np.round(symbol_times * _SYMBOL_US, 1)
        self._count, self._noise, self._powers = 0, 0.0, np.zeros(len(symbol_times))
        self._late, self._too_late = Faults(), Occurrences()

    def _add(self, measured: Measured, amplitudes: Reals, earliest_us: float) -> None:
        self._count += 1
        self._noise += measured.noise_power
        self._powers += amplitudes**2
        if not self._limit.allows(earliest_us):
            self._late.note(measured.burst, f"{earliest_us:.0f} µs", earliest_us)
        if not self._limit.allows(earliest_us - _SYMBOL_US / 2):
            self._too_late.add(measured.burst)

    def _latest_us(self, powers: Reals, noise: float) -> float:
        """When the mean of the bursts has crossed the level for certain."""
        raise NotImplementedError

    def finding(self) -> Finding:
        if not self._count:
            return undecided(_CUT_OFF)
        powers, noise = self._powers / self._count, self._noise / self._count
        latest_us = self._latest_us(powers, noise)
        details: Json = {"expected": str(self._limit), "plot": self._plot(powers)}
        late = f"{self._name} takes {self._late.worst} or more at worst, and should take {self._limit}"
        if are_habitual(self._too_late, self._count):
            return Finding(Outcome.FAIL, f"{late}: {self._too_late.among(self._count)}", details)
        if self._late.count:
            doubt = "fading or interference" if self._too_late.count else "half a symbol of timing uncertainty"
            message = f"{late}: {self._late.among(self._count)}, which {doubt} could explain"
            outcome = Outcome.NOT_TESTED if self._late.count == self._count else Outcome.PARTIAL
            return Finding(outcome, message, details, adverse=True)
        if self._limit.allows(latest_us):
            return Finding(Outcome.PASS, f"{self._name} takes {latest_us:.0f} µs", details | {"actual": latest_us})
        floor = f"with the noise floor {-_db(noise):.0f} dB below the steady power"
        return Finding(
            Outcome.NOT_TESTED, f"{floor}, it cannot be told whether {self._name} takes {self._limit}", details
        )

    def _plot(self, powers: Reals) -> Json:
        times, level, limit = self._times_us.tolist(), _db(self._level), self._limit.value
        mean = [round(max(_db(power), -60), 2) for power in powers]
        return {
            "title": self._name.capitalize(),
            "x_label": "time (µs)",
            "y_label": "power (dB from steady)",
            "series": [
                {"label": "mean of the bursts", "style": "line", "x": times, "y": mean},
                {"label": "limit", "style": "limit", "x": [limit, times[-1]], "y": [level, level]},
            ],
        }


class RampUp(_Ramp):
    clause = "B-3.6.3.1.4"

    def __init__(self, record: Record) -> None:
        level = record.parameters["ramp_up_power_fraction"]
        super().__init__("ramp-up", record.limit("ramp_up_time", "us"), level, RAMP_UP_TIMES)

    def see(self, measured: Measured) -> None:
        if (amplitudes := measured.measurements.ramp_up) is not None:
            # The station's own modulation error, which has its own clause, scatters the ramp as noise does.
            margin = _BURST_SIGMAS * math.sqrt(measured.measurements.error_power / 2)
            self._add(measured, amplitudes, self._first_us(amplitudes + margin >= math.sqrt(self._level), before=True))

    def finding(self) -> Finding:
        finding = super().finding()
        if finding.outcome is Outcome.PASS and self._powers[RAMP_UP_TIMES <= -1].max() > _OFF_POWER * self._count:
            return undecided(
                "power is up more than six symbols before the synchronization field, so the start is unclear"
            )
        return finding

    def _latest_us(self, powers: Reals, noise: float) -> float:
        margin = noise + _MEAN_SIGMAS * math.sqrt((2 * self._level * noise + noise**2) / self._count)
        reached = powers - margin >= self._level
        return self._first_us(reached, before=False) if reached.any() else math.inf

    def _first_us(self, reached: np.ndarray, before: bool) -> float:
        """The first time that the level is reached, or the last time before that."""
        return float(self._times_us[max(int(reached.argmax()) - before, 0) if reached.any() else -1])


class RampDown(_Ramp):
    clause = "B-3.6.3.1.5"

    def __init__(self, record: Record) -> None:
        level = 10 ** (-record.parameters["ramp_down_db"] / 10)
        super().__init__("ramp-down", record.limit("ramp_down_time", "us"), level, RAMP_DOWN_TIMES)
        self._spike_power = 0.0

    def see(self, measured: Measured) -> None:
        self._spike_power = max(self._spike_power, measured.spike_power)
        if (amplitudes := measured.measurements.ramp_down) is not None:
            above = amplitudes - _BURST_SIGMAS * math.sqrt(measured.noise_power) > math.sqrt(self._level)
            self._add(measured, amplitudes, float(self._times_us[above].max(initial=0)))

    def finding(self) -> Finding:
        finding = super().finding()
        may_stay_on = finding.outcome is Outcome.PASS and self._spike_power > self._level
        return undecided(f"{finding.message}, but {SPIKE_ON_CARRIER}") if may_stay_on else finding

    def _latest_us(self, powers: Reals, noise: float) -> float:
        above = np.flatnonzero(powers > self._level)
        after = above[-1] + 1 if len(above) else 0
        return float(self._times_us[after]) if after < len(powers) else math.inf


class Stabilization(SignalCheck):
    """Steady is not defined. Within half the gap that the ramp-up leaves passes, and beyond all of it fails."""

    clause = "B-3.6.3.1.4"

    def __init__(self, record: Record) -> None:
        self._limit = record.limit("stabilization_time", "us")
        self._gap = 1 - record.parameters["ramp_up_power_fraction"]
        self._count, self._noise, self._error = 0, 0.0, 0.0
        self._powers: Reals = np.zeros(1)

    def see(self, measured: Measured) -> None:
        self._count += 1
        self._noise += measured.noise_power
        self._error += measured.measurements.error_power
        self._powers = self._powers + measured.measurements.sync_amplitudes**2

    def finding(self) -> Finding:
        noise, error = self._noise / self._count, self._error / self._count
        times_us = (FIRST_SYNC_SYMBOL + 0.5 + np.arange(len(self._powers))) * _SYMBOL_US
        departures = np.where(times_us > self._limit.value, self._powers / self._count - noise - 1, 0)
        worst = int(np.abs(departures).argmax())
        departure, spread = abs(departures[worst]), _MEAN_SIGMAS * math.sqrt(2 * noise / self._count)
        said = (
            f"after {self._limit.value:g} µs, power is up to {departure:.1%} from steady (at {times_us[worst]:.0f} µs)"
        )
        details = {"expected": f"steady, in {self._limit}", "actual": round(float(departures[worst]), 4)}
        # An error that the same symbols cause in every burst does not average out.
        if departure - 1.5 * spread - _MEAN_SIGMAS * math.sqrt(2 * max(error - noise, 0)) > self._gap:
            return Finding(Outcome.FAIL, said, details)
        if departure + spread <= self._gap / 2 and times_us[0] - _SYMBOL_US <= self._limit.value:
            return Finding(Outcome.PASS, said, details)
        return undecided(f"{said}, with a noise of {spread:.1%}; that cannot tell whether it is steady")


def _db(power: float) -> float:
    return 10 * math.log10(max(power, 1e-30))


@clause("B-3.6.3.1.4", cases=measured_signal(RampUp, "ramp-up"))
def test_ramp_up(record: Record, case: Case, run: Run) -> Finding:
    return signal_finding(RampUp, run)


@clause("B-3.6.3.1.4", cases=measured_signal(Stabilization, "stabilization"))
def test_stabilization(record: Record, case: Case, run: Run) -> Finding:
    return signal_finding(Stabilization, run)


@clause("B-3.6.3.1.5", cases=measured_signal(RampDown, "ramp-down"))
def test_ramp_down(record: Record, case: Case, run: Run) -> Finding:
    return signal_finding(RampDown, run)
