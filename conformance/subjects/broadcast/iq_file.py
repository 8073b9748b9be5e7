"""An I/Q file as a recording of bursts."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from conformance.core.findings import counted
from conformance.subjects.broadcast.files import RecordingFile
from conformance.subjects.broadcast.iq_tuning import channels_held, tuning_of
from conformance.subjects.broadcast.signals import Recorder, Signal
from conformance.subjects.broadcast.tally import Occurrences
from gbas_ref.errors import InputError
from gbas_ref.files.lines import OnDamage
from gbas_ref.files.times import NS_PER_S
from gbas_ref.iq.captures import Capture
from gbas_ref.iq.channel import CHANNEL_WIDTH_HZ
from gbas_ref.iq.demodulator import ReceivedBurst, demodulate
from gbas_ref.iq.lost_samples import with_gaps_counted
from gbas_ref.iq.pulse import Samples
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.vdb.bursts import PREAMBLE
from gbas_ref.vdb.symbols import SYMBOLS_PER_S

# The standard does not say where in its symbol a pulse peaks, so a burst's start is in doubt by this much.
_HALF_SYMBOL_NS = round(NS_PER_S / SYMBOLS_PER_S / 2)
# An assumption, for a start time that the bursts bear out
_UNVOUCHED_ERROR_NS = 15_000_000
# A clock that is seen to drift against the frames is allowed this many times as much.
_DRIFT_MARGIN = 1.5
# Between two gaps that are closer than this, too few frames are left to be found again.
_LEAST_UNBROKEN_NS = 3 * NS_PER_S


@dataclass(frozen=True, kw_only=True)
class Stated:
    """What the user says of the recorder."""

    channel_hz: float | None = None
    clock_ppm: float | None = None
    noise_floor_dbfs: float | None = None
    mirrors: bool | None = None
    has_fixed_gain: bool | None = None
    vouches_for_time: bool = False
    arguments: Sequence[str] = ()


class IqFile(RecordingFile):
    """A burst's line is its number in the file."""

    def __init__(self, path: Path, captures: Sequence[Capture], stated: Stated) -> None:
        # The report identifies a recording by the hash of this file, so it is the one with the samples.
        super().__init__(captures[0].path if path.suffix.lower() == ".sigmf-meta" else path)
        self._captures, self._stated = [each for each in captures if each.sample_count], stated
        self._notes: list[str] = []
        if not self._captures:
            raise InputError("holds no samples", self.path)
        if not all(capture.rate_hz for capture in captures):
            raise InputError("give its samples a second with --iq-rate", path)
        by_length = sorted(self._captures, key=lambda each: each.sample_count)
        longest = {capture.centre_hz: capture for capture in by_length}
        try:
            self._tunings = {hz: tuning_of(each, stated.channel_hz, stated.mirrors) for hz, each in longest.items()}
        except InputError as error:
            raise InputError(error.cause, self.path) from None
        rounded_ns = captures[0].start_error_ns
        self.is_vouched = stated.vouches_for_time and rounded_ns < _UNVOUCHED_ERROR_NS
        vouched_ns = rounded_ns + self._drift_ns(by_length[-1]) + _HALF_SYMBOL_NS
        self.time_error_ns = vouched_ns if self.is_vouched else _UNVOUCHED_ERROR_NS

    def bursts(self, on_damage: OnDamage) -> Iterator[TimedBurst]:
        self._notes, count, gaps, adrift = [], 0, Occurrences(), 0
        if self._stated.vouches_for_time and not self.is_vouched:
            self._note("gives its start only to the second, so it is not taken as UTC; give it with --iq-start")
        for capture in self._captures:
            bursts = _untimed_between_close_gaps(self._of_capture(capture, count))
            if capture.start is None:
                self._note("has no start time, so its timing is not judged; give one with --iq-start")
            for burst in bursts:
                count += 1
                adrift += capture.start is not None and burst.gps_ns is None
                if burst.after_gap:
                    gaps.add(burst)
                yield burst
        if not count:
            raise InputError(self._why_no_burst(), self.path)
        if gaps:
            self._note(
                f"seems to have lost samples {counted(gaps.count, 'time')}, first before burst {gaps.first[0].line}:"
                " from there on every burst comes early, which a step in the station's own timing would also cause"
            )
        if adrift:
            self._note(f"has {counted(adrift, 'burst')} between losses too close to find the frame, so without a time")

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

    def _drift_ns(self, capture: Capture) -> int:
        """How far the sample clock may stray by the end."""
        assert capture.rate_hz
        stated_ppm, seen = self._stated.clock_ppm, abs(self._tunings[capture.centre_hz].drift)
        share = _DRIFT_MARGIN * seen if stated_ppm is None else stated_ppm * 1e-6
        return round(
            (share + capture.rate_error_hz / capture.rate_hz) * capture.sample_count / capture.rate_hz * NS_PER_S
        )

    def _of_capture(self, capture: Capture, earlier: int) -> Iterator[TimedBurst]:
        assert capture.rate_hz
        tuning = self._tunings[capture.centre_hz]
        recorder = Recorder(
            tuning=tuning,
            clock_ppm=self._stated.clock_ppm,
            centre_error_hz=capture.centre_error_hz,
            rate_error_ppm=capture.rate_error_hz / capture.rate_hz * 1e6,
            noise_floor_dbfs=self._stated.noise_floor_dbfs,
            has_fixed_gain=self._stated.has_fixed_gain,
            step=capture.sample_format.step,
            channel_share=CHANNEL_WIDTH_HZ / capture.rate_hz,
        )
        for note in tuning.notes:
            self._note(note)
        bursts, gaps = with_gaps_counted(demodulate(_counted(capture, recorder), tuning.filter)), 0
        for number, received in enumerate(bursts, start=earlier + 1):
            recorder.see(received)
            burst = self._timed(received, capture, recorder, number)
            burst.after_gap, gaps = received.gaps_before > gaps, received.gaps_before
            yield burst
        if recorder.distortion:
            self._note(f"cannot show the signal's shape, since {recorder.distortion}")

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
            has_zone=not capture.start_is_local,
        )

    def _why_no_burst(self) -> str:
        said = f"holds no burst in the channel, whose power is {self._channel_dbfs():.1f} dBFS"
        if self._stated.channel_hz and (others := channels_held(self._captures[0], self._stated.mirrors)):
            return f"{said}. It holds GBAS bursts {' and '.join(others)}"
        return f"{said}. If the station was on, check the sample rate, the format and --iq-channel-mhz"

    def _channel_dbfs(self) -> float:
        """In its strongest fifth of a second or so."""
        pieces = (
            piece
            for each in self._captures
            for piece in self._tunings[each.centre_hz].filter.select(chunk for chunk, _ in each.chunks())
        )
        power = max((float(np.mean(np.abs(piece) ** 2)) for piece in pieces if len(piece)), default=0.0)
        return 10 * math.log10(max(power, 1e-30))


def _untimed_between_close_gaps(bursts: Iterator[TimedBurst]) -> Iterator[TimedBurst]:
    held: list[TimedBurst] = []
    for burst in bursts:
        if burst.after_gap:
            yield from (replace(each, gps_ns=None) for each in held)
            held = [burst]
        elif held and (burst.gps_ns or 0) - (held[0].gps_ns or 0) < _LEAST_UNBROKEN_NS and burst.gps_ns:
            held.append(burst)
        else:
            yield from (*held, burst)
            held = []
    yield from held


def _counted(capture: Capture, recorder: Recorder) -> Iterator[Samples]:
    for samples, spoilt in capture.chunks():
        recorder.samples += len(samples)
        recorder.spoilt_values += spoilt
        yield samples
