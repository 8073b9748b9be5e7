"""What is known of a burst in an I/Q recording, and of the recorder."""

from dataclasses import dataclass
from typing import NamedTuple

from conformance.subjects.broadcast.iq_tuning import Tuning
from conformance.subjects.broadcast.tally import LEAST_FAILING_SHARE
from gbas_ref.iq.demodulator import ReceivedBurst
from gbas_ref.iq.measurements import Measurements
from gbas_ref.recordings.bursts import TimedBurst

_MOST_SPOILT_SHARE = 1e-4
# With a smaller amplitude than this, in steps of the samples, rounding reaches the level of the ramp-down.
_LEAST_STEPS = 24
# In squared steps: the noise of rounding, and the half step by which it may misplace the spike
_MOST_ROUNDING = 1 / 6 + 1 / 2


@dataclass(eq=False, kw_only=True)
class Recorder:
    """One for each capture. The counts grow as it is read.

    `step` is that of its samples' values, and `channel_share` the part of its bandwidth that the channel takes.
    `centre_error_hz` and `rate_error_ppm` are what the file may have rounded off, beyond the error of the clock.
    """

    tuning: Tuning
    clock_ppm: float | None
    centre_error_hz: float
    rate_error_ppm: float
    noise_floor_dbfs: float | None
    has_fixed_gain: bool | None
    step: float
    channel_share: float
    samples: int = 0
    spoilt_values: int = 0
    measured: int = 0
    with_falling_gain: int = 0
    too_coarse: int = 0

    @property
    def channel_hz(self) -> float | None:
        return self.tuning.channel_hz

    def see(self, burst: ReceivedBurst) -> None:
        if measurements := burst.measurements:
            self.measured += 1
            self.with_falling_gain += measurements.radio_signs.gain_falls
            self.too_coarse += self.hidden_rounding(measurements) > _MOST_ROUNDING / _LEAST_STEPS**2

    def most_power(self, recorded: float) -> float:
        """Where there is too little noise to stir the last bit, rounding hides a signal of up to half a step."""
        return max(recorded, self.step**2 / 2) if recorded < self._rounding_noise else recorded

    def hidden_rounding(self, measurements: Measurements) -> float:
        """The error that rounding adds to a burst but not to a silence that is too quiet to show it."""
        is_stirred = (measurements.quiet_power or 0) * measurements.mean_power > self._rounding_noise / 3
        return 0.0 if is_stirred else _MOST_ROUNDING * self.step**2 / measurements.mean_power

    @property
    def distortion(self) -> str:
        """Why the amplitudes that it recorded may not be those that were sent."""
        many = max(LEAST_FAILING_SHARE * self.measured, min(self.measured, 2), 1)
        if not self.tuning.filter.is_whole:
            return "the recording's bandwidth does not hold the whole channel"
        if self.spoilt_values > _MOST_SPOILT_SHARE * self.samples:
            return (
                f"{self.spoilt_values} of the recording's values are clipped or not numbers; lower the recorder's gain"
            )
        if self.too_coarse >= many:
            return "the signal spans too few steps of the samples; raise the recorder's gain"
        if self.has_fixed_gain is False:
            return "the recorder's gain is automatic"
        if self.with_falling_gain >= many and not self.has_fixed_gain:
            return (
                f"the level falls in {self.with_falling_gain} of {self.measured} bursts, as under automatic gain"
                " control; if the recorder's gain was fixed, give --iq-gain fixed"
            )
        return ""

    @property
    def _rounding_noise(self) -> float:
        return self.step**2 / 6 * self.channel_share


class Signal(NamedTuple):
    received: ReceivedBurst
    recorder: Recorder


class Measured(NamedTuple):
    burst: TimedBurst
    received: ReceivedBurst
    measurements: Measurements
    recorder: Recorder

    @property
    def noise_power(self) -> float:
        """The recorder's, relative to a symbol. It is in the silence and the symbols alike, so each bounds it."""
        most = 1.5 * self.measurements.error_power
        quiet, rounding = self.measurements.quiet_power, self.recorder.hidden_rounding(self.measurements)
        return most if quiet is None else min(quiet + rounding, most)

    @property
    def spike_power(self) -> float:
        """Relative to the burst's: that of a tone which was taken out as the recorder's, but may be the station's."""
        return self.received.spike_power / self.measurements.mean_power


class SignalQuality:
    """How many bursts came as I/Q samples, how many of those could be measured, and through which recorders."""

    def __init__(self) -> None:
        self.received = self.measured = 0
        self.recorders: set[Recorder] = set()

    def measured_among(self, bursts: list[TimedBurst]) -> list[Measured]:
        signals = [(burst, burst.signal) for burst in bursts if isinstance(burst.signal, Signal)]
        measured = [
            Measured(burst, received, received.measurements, recorder)
            for burst, (received, recorder) in signals
            if received.measurements
        ]
        self.received, self.measured = self.received + len(signals), self.measured + len(measured)
        self.recorders.update(signal.recorder for _, signal in signals)
        return measured
