"""What is known of a burst in an I/Q recording, and of the recorder."""

from dataclasses import dataclass
from typing import NamedTuple

from gbas_ref.iq.demodulator import ReceivedBurst
from gbas_ref.iq.measurements import Measurements
from gbas_ref.recordings.bursts import TimedBurst

_MOST_SPOILT_SHARE = 1e-4


@dataclass(eq=False, kw_only=True)
class Recorder:
    """One for each unbroken run of samples. The counts grow as it is read.

    `step` is that of its samples' values, and `channel_share` the part of its bandwidth that the channel takes.
    """

    channel_hz: float | None
    clock_ppm: float | None
    noise_floor_dbfs: float | None
    holds_whole_channel: bool
    step: float
    channel_share: float
    samples: int = 0
    spoilt_values: int = 0

    def most_power(self, recorded: float) -> float:
        """Where there is too little noise to stir the last bit, rounding hides a signal of up to half a step."""
        rounding_noise = self.step**2 / 6 * self.channel_share
        return max(recorded, self.step**2 / 2) if recorded < rounding_noise else recorded

    @property
    def distortion(self) -> str:
        """Why the amplitudes that it recorded may not be those that were sent."""
        if not self.holds_whole_channel:
            return "the recording's bandwidth does not hold the whole channel"
        if self.spoilt_values > _MOST_SPOILT_SHARE * self.samples:
            return (
                f"{self.spoilt_values} of the recording's values are clipped or not numbers; lower the recorder's gain"
            )
        return ""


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
        return most if self.measurements.quiet_power is None else min(self.measurements.quiet_power, most)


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
        self.recorders.update(each.recorder for each in measured)
        return measured
