"""Where in a capture's spectrum there are GBAS bursts, and which way up they lie."""

from collections.abc import Iterator, Sequence
from itertools import islice
from statistics import median
from typing import NamedTuple

import numpy as np

from gbas_ref.iq.captures import Capture
from gbas_ref.iq.channel import MIN_RATE_HZ, Channel
from gbas_ref.iq.demodulator import selected_bursts
from gbas_ref.iq.lost_samples import clock_drift
from gbas_ref.iq.pulse import Reals, Samples
from gbas_ref.iq.threads import one_thread

# Five frames and a burst, in which a station uses each of its slots (B-3.6.3.1.2)
_LOOK_S = 2.6
_MOST_LOOKS = 8
_MOST_PEAKS = 24
_BIN_HZ = 300
# Of the spectrum's middle, which holds nearly all of a burst's power
_HALF_WIDTH_HZ = 5_000
_APART_HZ = 10_000
_ABOVE_NOISE = 6
# A filter that is off by less than this loses nothing.
_NEAR_HZ = 1_000
_BURSTS_TO_CONFIRM = 16


class Carrier(NamedTuple):
    """`offset_hz` is how far above the centre it lies in the file. `power` serves only to rank carriers.

    `drift` is how much too long the samples make its frames, as a share of them.
    """

    offset_hz: float
    mirrored: bool
    power: float
    drift: float


def find_carriers(capture: Capture, around_hz: Sequence[float] = (), reach_hz: float = np.inf) -> list[Carrier]:
    """Those within reach of any of `around_hz`, or anywhere, strongest first.

    It looks at the start of the capture, and at a few later places only if there are none.
    """
    assert capture.rate_hz
    length = round(_LOOK_S * capture.rate_hz)
    for first in range(0, capture.sample_count, max(length, capture.sample_count // _MOST_LOOKS)):
        part, found = capture.part(first, length), list[Carrier]()
        peaks = [each for each in _peaks(part) if any(abs(each - hz) <= reach_hz for hz in around_hz or [0])]
        for offset_hz in [*peaks[:_MOST_PEAKS], *around_hz]:
            if not any(abs(offset_hz - each.offset_hz) < _APART_HZ for each in found):
                found += _confirmed(part, offset_hz)
        if found:
            return _without_images(sorted(found, key=lambda each: -each.power))
    return []


def channel_at(rate_hz: float, carrier_hz: float, nominal_hz: float, mirrored: bool = False) -> Channel:
    """A filter on the nominal frequency if the carrier is near it, or else as near the carrier as there is room for."""
    room_hz = max(rate_hz - MIN_RATE_HZ, 0) / 2
    offset_hz = nominal_hz if abs(carrier_hz - nominal_hz) < _NEAR_HZ else carrier_hz
    return Channel(rate_hz, min(max(offset_hz, -room_hz), room_hz), mirrored)


def _peaks(capture: Capture) -> list[float]:
    """Where the power in a burst's bandwidth was highest at some time, strongest first."""
    assert capture.rate_hz
    size = 2 ** round(np.log2(capture.rate_hz / _BIN_HZ))
    bin_hz = capture.rate_hz / size
    highest, lowest = np.zeros(size), np.inf
    for powers in _band_powers(capture, size, round(_HALF_WIDTH_HZ / bin_hz)):
        highest = np.maximum(highest, powers.max(axis=0))
        lowest = min(lowest, float(np.quantile(powers[:, ::8], 0.1)))
    peaks, apart = list[float](), round(_APART_HZ / bin_hz)
    for at in np.argsort(-highest).tolist():
        if peaks and highest[at] <= _ABOVE_NOISE * lowest:
            break
        if highest[at] >= highest[max(at - apart, 0) : at + apart + 1].max():
            peaks.append((at - size // 2) * bin_hz)
    return peaks


def _band_powers(capture: Capture, size: int, half_width: int) -> Iterator[Reals]:
    """A row for each few milliseconds."""
    window = np.hanning(size).astype(np.float32)
    for chunk, _ in capture.chunks(max(2**17, 2 * size)):
        if len(pieces := chunk[: len(chunk) // (2 * size) * 2 * size].reshape(-1, size)):
            spectra = np.fft.fft((pieces - pieces.mean()) * window, norm="forward")
            powers = np.fft.fftshift((np.abs(spectra) ** 2).reshape(-1, 2, size).sum(axis=1, dtype=float), axes=1)
            # Twice over makes a triangle, whose top is sharp where a flat one would leave the carrier in doubt.
            for _ in range(2):
                sums = np.pad(powers, ((0, 0), (half_width + 1, half_width))).cumsum(axis=1)
                powers = sums[:, 2 * half_width + 1 :] - sums[:, : -2 * half_width - 1]
            yield powers


@one_thread()
def _confirmed(capture: Capture, offset_hz: float) -> list[Carrier]:
    """The carrier near there, if it has bursts. Those of a station with a fault in its coding cannot be decoded."""
    assert capture.rate_hz
    channel = channel_at(capture.rate_hz, offset_hz, offset_hz)
    narrow: list[Samples] = list(channel.select(chunk for chunk, _ in capture.chunks()))
    for mirrored in (False, True):
        either = Channel(capture.rate_hz, channel.offset_hz, mirrored)
        selected = [each.conj() for each in narrow] if mirrored else narrow
        bursts = list(islice(selected_bursts(selected, either), _BURSTS_TO_CONFIRM))
        if sure := [each for each in bursts if each.decoded] or (bursts if len(bursts) > 1 else []):
            off_hz = median(each.carrier_offset_hz for each in sure) * (-1 if mirrored else 1)
            power = max(float(np.vdot(each, each).real) / len(each) for each in narrow if len(each))
            return [Carrier(channel.offset_hz + off_hz, mirrored, power, clock_drift([each.start_s for each in sure]))]
    return []


def _without_images(carriers: list[Carrier]) -> list[Carrier]:
    """Unequal I and Q put a weak mirror image of each carrier on the other side of the centre."""
    return [
        each
        for at, each in enumerate(carriers)
        if not any(
            abs(each.offset_hz + (1 if each.mirrored != other.mirrored else -1) * other.offset_hz) < _NEAR_HZ
            for other in carriers[:at]
        )
    ]
