"""An I/Q file as a recording of bursts."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from conformance.subjects.broadcast.files import RecordingFile
from conformance.subjects.broadcast.iq_start_time import UNVOUCHED_ERROR_NS, checked_times
from conformance.subjects.broadcast.signals import Recorder, Signal
from gbas_ref.errors import InputError
from gbas_ref.files.lines import OnDamage
from gbas_ref.files.times import NS_PER_S
from gbas_ref.iq.captures import Capture
from gbas_ref.iq.channel import CHANNEL_WIDTH_HZ, Channel
from gbas_ref.iq.demodulator import ReceivedBurst, demodulate
from gbas_ref.iq.pulse import Samples
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.vdb.bursts import PREAMBLE
from gbas_ref.vdb.symbols import SYMBOLS_PER_S

_BAND_HZ = (107.9e6, 118.1e6)
# The standard does not say where in its symbol a pulse peaks, so a burst's start is in doubt by this much.
_HALF_SYMBOL_NS = round(NS_PER_S / SYMBOLS_PER_S / 2)


@dataclass(frozen=True, kw_only=True)
class Stated:
    """What the user says of the recorder."""

    channel_hz: float | None = None
    clock_ppm: float | None = None
    noise_floor_dbfs: float | None = None
    vouches_for_time: bool = False
    arguments: Sequence[str] = ()


class IqFile(RecordingFile):
    """A burst's line is its number in the file."""

    def __init__(self, path: Path, captures: Sequence[Capture], stated: Stated) -> None:
        # The report identifies a recording by the hash of this file, so it is the one with the samples.
        super().__init__(captures[0].path if captures[0].path.suffix.lower() == ".sigmf-data" else path)
        self._captures, self._stated = [each for each in captures if each.sample_count], stated
        self._notes: list[str] = []
        if not self._captures:
            raise InputError("holds no samples", self.path)
        if not all(capture.rate_hz for capture in captures):
            raise InputError("give its samples a second with --iq-rate", path)
        longest_s = max(capture.sample_count / (capture.rate_hz or 1) for capture in captures)
        drift_ns = round((stated.clock_ppm or 0) * 1e-6 * longest_s * NS_PER_S)
        self.time_error_ns = drift_ns + _HALF_SYMBOL_NS if stated.vouches_for_time else UNVOUCHED_ERROR_NS

    def bursts(self, on_damage: OnDamage) -> Iterator[TimedBurst]:
        self._notes, count = [], 0
        for capture in self._captures:
            bursts = self._of_capture(capture, count)
            if capture.start is None:
                self._note("has no start time, so its timing is not judged; give one with --iq-start")
            elif not self._stated.vouches_for_time:
                bursts = checked_times(bursts, self._note)
            for burst in bursts:
                count += 1
                yield burst
        if not count:
            raise InputError(
                f"holds no burst, and the channel's power is {self._channel_dbfs():.1f} dBFS. If the station was on,"
                " check the sample rate, the format and --iq-channel-mhz, and that I and Q are not swapped",
                self.path,
            )

    def start_ns(self) -> int | None:
        start = self._captures[0].start
        return start.gps_ns if start else None

    def arguments(self) -> Sequence[str]:
        return self._stated.arguments

    def notes(self) -> Sequence[str]:
        return self._notes

    def _note(self, text: str) -> None:
        if (note := f"{self.path.name} {text}.") not in self._notes:
            self._notes.append(note)

    def _of_capture(self, capture: Capture, earlier: int) -> Iterator[TimedBurst]:
        channel_hz, channel = self._tuned(capture)
        recorder = Recorder(
            channel_hz=channel_hz,
            clock_ppm=self._stated.clock_ppm,
            noise_floor_dbfs=self._stated.noise_floor_dbfs,
            holds_whole_channel=channel.is_whole,
            step=capture.sample_format.step,
            channel_share=CHANNEL_WIDTH_HZ / (capture.rate_hz or 1),
        )
        for number, received in enumerate(demodulate(_counted(capture, recorder), channel), start=earlier + 1):
            yield self._timed(received, capture, recorder, number)
        if recorder.distortion:
            self._note(f"cannot show the signal's shape, since {recorder.distortion}")

    def _tuned(self, capture: Capture) -> tuple[float | None, Channel]:
        """The assigned frequency, where the recorder is known to have been tuned in the band, and its filter."""
        centre_hz, channel_hz = capture.centre_hz, self._stated.channel_hz
        if centre_hz is None and channel_hz is not None:
            raise InputError("--iq-channel-mhz needs the frequency that it was tuned to, as --iq-centre-mhz", self.path)
        in_band = centre_hz is not None and _BAND_HZ[0] <= (channel_hz or centre_hz) <= _BAND_HZ[1]
        if channel_hz is None and centre_hz and in_band:
            channel_hz = round(centre_hz / CHANNEL_WIDTH_HZ) * CHANNEL_WIDTH_HZ
        offset_hz = 0.0 if channel_hz is None or centre_hz is None else channel_hz - centre_hz
        try:
            return channel_hz if in_band else None, Channel(capture.rate_hz or 0, offset_hz)
        except InputError as error:
            raise InputError(error.cause, self.path) from None

    def _timed(self, received: ReceivedBurst, capture: Capture, recorder: Recorder, number: int) -> TimedBurst:
        decoded = received.decoded
        return TimedBurst(
            capture.start.gps_ns + round(received.start_s * NS_PER_S) if capture.start else None,
            decoded.ssid if decoded else None,
            decoded.application_data if decoded else b"",
            str(self.path),
            number,
            scrambled_bits=received.bits[len(PREAMBLE) :],
            corrected_symbols=decoded.corrected_symbols if decoded else None,
            signal=Signal(received, recorder),
        )

    def _channel_dbfs(self) -> float:
        """In its strongest fifth of a second or so."""
        pieces = (
            piece
            for each in self._captures
            for piece in self._tuned(each)[1].select(chunk for chunk, _ in each.chunks())
        )
        power = max((float(np.mean(np.abs(piece) ** 2)) for piece in pieces if len(piece)), default=0.0)
        return 10 * math.log10(max(power, 1e-30))


def _counted(capture: Capture, recorder: Recorder) -> Iterator[Samples]:
    for samples, spoilt in capture.chunks():
        recorder.samples += len(samples)
        recorder.spoilt_values += spoilt
        yield samples
