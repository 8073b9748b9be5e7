"""The pulse shape (B-3.6.2.3) and the error vector magnitude (B-3.6.2.4)."""

import math

from conformance.catalogue.records import Record
from conformance.core.cases import Case
from conformance.core.findings import Finding, Outcome, undecided
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.subjects.broadcast.checks import SignalCheck
from conformance.subjects.broadcast.signals import Measured
from conformance.subjects.broadcast.tally import Faults, Occurrences
from conformance.suite.builders.measured_signal import SPIKE_ON_CARRIER, are_habitual, measured_signal, signal_finding

_SIGMAS = 4
# In the millisecond of silence beside a burst
_INDEPENDENT_NOISE_SAMPLES = 25
_ROLL_OFF_RESOLUTION = 0.005
_CHANCE_SHARE = 0.03
_IMAGE = (
    "a mirror image about the recording's centre, which the recorder's I/Q imbalance gives; tune beside the channel"
)
_LEVEL = "slow change of level, which fading or automatic gain gives; by cable with a fixed gain, give --iq-gain fixed"


class ErrorVector(SignalCheck):
    """A pass takes whatever the recorder may have added as the station's, and a failure takes it out."""

    clause = "B-3.6.2.4"

    def __init__(self, record: Record) -> None:
        self._limit = record.limit("error_vector_magnitude", "%")
        self._count, self._symbols = 0, 0
        self._sums = dict.fromkeys(("error", "noise", "image", "level", "spike"), 0.0)
        self._above, self._clearly_above = Faults(), Occurrences()

    def see(self, measured: Measured) -> None:
        symbols, error = measured.measurements.symbol_count, measured.measurements.error_power
        signs, noise = measured.measurements.radio_signs, measured.noise_power
        image, level = signs.image_power, 0.0 if measured.recorder.has_fixed_gain else signs.level_power
        self._count += 1
        self._symbols += symbols
        for name, power in zip(self._sums, (error, noise, image, level, measured.spike_power), strict=True):
            self._sums[name] += symbols * power
        error -= _beyond_chance(image, error) + _beyond_chance(level, error)
        if not self._limit.allows(own := _percent(error - noise)):
            self._above.note(measured.burst, f"{own:.2f}%", own)
        if not self._limit.allows(_percent(error * (1 - _SIGMAS / math.sqrt(symbols)) - 2 * noise)):
            self._clearly_above.add(measured.burst)

    def finding(self) -> Finding:
        error, noise, image, level, spike = (each / self._symbols for each in self._sums.values())
        image, level = _beyond_chance(image, error), _beyond_chance(level, error)
        most_noise = noise * (1 + _SIGMAS / math.sqrt(_INDEPENDENT_NOISE_SAMPLES * self._count))
        # The product of the noise and the station's own error scatters the sum.
        scatter = _SIGMAS * math.sqrt(2 * error * noise / self._symbols)
        said = f"the EVM is {_percent(error):.2f}% with the recorder's noise, which alone gives {_percent(noise):.2f}%"
        details = {"expected": str(self._limit), "actual": round(_percent(error), 3)}
        is_above = not self._limit.allows(_percent(error - most_noise - scatter - image - level))
        if (is_above and are_habitual(self._above, self._count)) or are_habitual(self._clearly_above, self._count):
            worst = f"it is up to {self._above.worst} in {self._above.among(self._count)}"
            return Finding(Outcome.FAIL, f"{said}; it should be {self._limit}, and without the noise {worst}", details)
        if self._clearly_above.count:
            few = f"it is too high in {self._clearly_above.among(self._count)}, which interference could explain"
            return Finding(Outcome.PARTIAL, f"{said}; {few}", details, adverse=True)
        if self._limit.allows(_percent(error + spike)):
            return Finding(Outcome.PASS, said, details)
        if self._limit.allows(_percent(error)):
            return undecided(f"{said}; {SPIKE_ON_CARRIER}")
        if self._limit.allows(_percent(error - most_noise - scatter)) or not image + level:
            return undecided(f"{said}; that noise floor cannot tell whether the station's own is {self._limit}")
        cause = _IMAGE if image > level else _LEVEL
        return Finding(Outcome.NOT_TESTED, f"{said}; {_percent(max(image, level)):.2f}% is {cause}", adverse=True)


class PulseShape(SignalCheck):
    """The standard gives the shape no tolerance, so only a gross departure fails, and nothing passes."""

    clause = "B-3.6.2.3"

    def __init__(self, record: Record) -> None:
        self._nominal: float = record.parameters["roll_off"]
        self._gross: float = record.parameters["assumed_gross_roll_off_error"]
        self._count, self._sum, self._variances = 0, 0.0, 0.0

    def see(self, measured: Measured) -> None:
        self._count += 1
        self._sum += measured.measurements.roll_off.value
        self._variances += measured.measurements.roll_off.sigma**2

    def finding(self) -> Finding:
        mean, spread = (
            self._sum / self._count,
            _SIGMAS * math.sqrt(self._variances) / self._count + _ROLL_OFF_RESOLUTION,
        )
        said = f"the raised cosine that fits best has a roll-off of {mean:.3f} ± {spread:.3f}"
        details = {"expected": self._nominal, "actual": round(mean, 3), "tolerance": f"± {self._gross:g}, assumed"}
        if abs(mean - self._nominal) - spread > self._gross:
            return Finding(Outcome.FAIL, f"{said}, and should have a nominal {self._nominal:g}", details)
        if spread > self._gross:
            return undecided(f"{said}; the recording is too noisy to tell more")
        return Finding(
            Outcome.PARTIAL, f"{said}; the standard gives its nominal {self._nominal:g} no tolerance", details
        )


def _beyond_chance(part: float, error: float) -> float:
    """A part of the error, unless it is so small that any error might seem to have it."""
    return part if part > _CHANCE_SHARE * error else 0.0


def _percent(power: float) -> float:
    return 100 * math.sqrt(max(power, 0))


@clause("B-3.6.2.3", cases=measured_signal(PulseShape, "pulse-shape"))
def test_pulse_shape(record: Record, case: Case, run: Run) -> Finding:
    return signal_finding(PulseShape, run)


@clause("B-3.6.2.4", cases=measured_signal(ErrorVector, "error-vector"))
def test_error_vector(record: Record, case: Case, run: Run) -> Finding:
    return signal_finding(ErrorVector, run)
