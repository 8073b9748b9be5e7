"""From samples at any rate to the one 25 kHz channel, at about four samples a symbol."""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain

import numpy as np

from gbas_ref.errors import InputError
from gbas_ref.iq.pulse import Reals, Samples
from gbas_ref.vdb.symbols import SYMBOLS_PER_S

SAMPLES_PER_SYMBOL = 4
CHANNEL_WIDTH_HZ = 25_000
MIN_RATE_HZ = 24_000
MAX_RATE_HZ = 100e6

# Where the signal of the next channel begins
_STOP_HZ = 16_600
_LEAST_EDGE_HZ = 2_000
_EDGE_WIDTH_IN_SIGMAS = 7
_OVERLAP_S = 0.004
_BLOCK_SAMPLES = 8192
# A transform of this many stays in the processor's cache.
_MOST_INPUT_SAMPLES = 2**17
_STRANDS = 8
_LARGEST_DENOMINATOR = 256


class Channel:
    """A filter that is flat across the channel, so that it leaves the transmitter's pulses as they are.

    `offset_hz` is how far the channel lies above the centre of the recording. `is_whole` says whether the
    recording holds all of the channel and the filter's edge, as measurements need. A `mirrored` channel has
    its spectrum turned over.
    """

    def __init__(self, input_rate_hz: float, offset_hz: float = 0.0, mirrored: bool = False) -> None:
        self.offset_hz, self.mirrored = offset_hz, mirrored
        room_hz = input_rate_hz / 2 - abs(offset_hz)
        if not input_rate_hz <= MAX_RATE_HZ:
            raise InputError(f"the sample rate is above the limit of {MAX_RATE_HZ / 1e6:g} MS/s")
        if not room_hz >= MIN_RATE_HZ / 2:
            needed = 2 * (abs(offset_hz) + MIN_RATE_HZ / 2)
            where = f"a channel {offset_hz / 1e3:+g} kHz from the centre" if offset_hz else "the channel"
            raise InputError(f"{where} needs {needed:.0f} samples a second or more, not {input_rate_hz:.10g}")
        ratio = Fraction(input_rate_hz / (SAMPLES_PER_SYMBOL * SYMBOLS_PER_S)).limit_denominator(_LARGEST_DENOMINATOR)
        self.rate_hz = input_rate_hz / float(ratio)
        self.is_whole = room_hz >= _STOP_HZ
        # Blocks and their overlaps are whole numbers of units, each `numerator` samples in and `denominator` out.
        overlap = math.ceil(_OVERLAP_S * self.rate_hz / ratio.denominator)
        wanted = max(min(_BLOCK_SAMPLES / ratio.denominator, _MOST_INPUT_SAMPLES / ratio.numerator), 8 * overlap)
        units = 2 ** math.ceil(math.log2(wanted))
        self._ratio = ratio
        self._block_in, self._overlap_in = units * ratio.numerator, overlap * ratio.numerator
        self._block_out, self._overlap_out = units * ratio.denominator, overlap * ratio.denominator
        bin_hz = input_rate_hz / self._block_in
        self._shift_bins = round(offset_hz / bin_hz)
        self._left_over_hz = offset_hz - self._shift_bins * bin_hz
        bins = np.rint(np.fft.fftfreq(self._block_out) * self._block_out).astype(int)
        gains = _response(bins * bin_hz - self._left_over_hz, min(room_hz, _STOP_HZ)) * self._block_out
        # Few bins are wanted of a wide block. They are summed from the transforms of its interleaved strands, which
        # together take half the time of its own.
        self._strands = _STRANDS if ratio > _STRANDS else 1
        bins += self._shift_bins
        self._bins = bins % (self._block_in // self._strands)
        delays = np.exp(-2j * np.pi / self._block_in * np.outer(bins, np.arange(self._strands)))
        self._gains = (gains[:, None] * delays / self._strands).astype(np.complex64)

    @property
    def centre_hz(self) -> float:
        """Where the centre of the recording lies in the filter's output."""
        return self.offset_hz if self.mirrored else -self.offset_hz

    @property
    def holds_centre(self) -> bool:
        return abs(self.offset_hz) < _STOP_HZ + _LEAST_EDGE_HZ

    def select(self, chunks: Iterable[Samples]) -> Iterator[Samples]:
        """Output sample n is at n / `rate_hz` seconds after the first input sample."""
        hop = self._block_in - 2 * self._overlap_in
        held: list[Samples] = [np.zeros(self._overlap_in, np.complex64)]
        held_count, start = self._overlap_in, -self._overlap_in
        for chunk in chain(chunks, [None]):
            if chunk is not None:
                held.append(chunk)
                held_count += len(chunk)
                if held_count < self._block_in:
                    continue
            samples = np.concatenate(held)
            while len(samples) >= self._block_in or (chunk is None and len(samples) > self._overlap_in):
                narrow = self._filtered(samples[: self._block_in], start)
                yield narrow.conj() if self.mirrored else narrow
                samples, start = samples[hop:], start + hop
            held, held_count = [samples], len(samples)

    def _filtered(self, block: Samples, start: int) -> Samples:
        strands = np.zeros(self._block_in, np.complex64)
        strands[: len(block)] = block
        # NumPy keeps to single precision, which is four times as fast, only in a transform that it scales.
        spectra = np.fft.fft(strands.reshape(-1, self._strands), axis=0, norm="forward")
        narrow = np.fft.ifft(np.einsum("ij,ij->i", spectra[self._bins], self._gains)).astype(np.complex64, copy=False)
        kept = narrow[self._overlap_out : min(self._block_out - self._overlap_out, int(len(block) / self._ratio))]
        if not self._shift_bins and not self._left_over_hz:
            return kept
        # Moving bins mixes each block down from its own first sample, so the mixer's phase there is put back.
        turns = self._shift_bins * start % self._block_in / self._block_in
        times_s = (int((start + self._overlap_in) / self._ratio) + np.arange(len(kept))) / self.rate_hz
        mixed: Samples = kept * np.exp(-2j * np.pi * (turns + self._left_over_hz * times_s)).astype(np.complex64)
        return mixed


def _response(frequencies_hz: Reals, stop_hz: float) -> Reals:
    """A Gaussian edge rings for less time than any other as steep."""
    edge_hz = max(stop_hz - CHANNEL_WIDTH_HZ / 2, _LEAST_EDGE_HZ)
    sigmas = (np.abs(frequencies_hz) - (stop_hz - edge_hz / 2)) * _EDGE_WIDTH_IN_SIGMAS / edge_hz
    return np.array([math.erfc(each) / 2 for each in (sigmas / math.sqrt(2)).tolist()])
