"""The bursts in a stream of samples, in memory that does not grow with its length."""

import math
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain

import numpy as np

from gbas_ref.iq.channel import CHANNEL_WIDTH_HZ, Channel
from gbas_ref.iq.detection import Candidate, candidates
from gbas_ref.iq.measurements import Measurements, measure
from gbas_ref.iq.pulse import Samples
from gbas_ref.iq.recovery import LONGEST_SYMBOLS, recover
from gbas_ref.vdb.bursts import SLOTS, DecodedBurst
from gbas_ref.vdb.symbols import SYMBOLS_PER_S, bits_of_steps

SLOT_S = 0.0625
# Left out at each end of a slot's power, where the channel filter rings with the bursts on either side
SLOT_MARGIN_S = 0.002

_SEARCH_S = 1.0
_LOOK_AHEAD_S = len(SLOTS) * SLOT_S + 0.01
_MARGIN_SYMBOLS = 32
_OFFSET_PIECE_SAMPLES = 64


@dataclass
class ReceivedBurst:
    """`start_s` counts from the first sample. `bits` are those of each symbol from the first, uncorrected.

    `slot_powers` has the mean power in the 25 kHz channel in each of the next seven slots, by how many slots
    later it is; a slot that holds a burst, or that the samples do not reach, is left out.
    """

    start_s: float
    bits: str
    is_clean: bool
    decoded: DecodedBurst | None
    measurements: Measurements | None
    slot_powers: dict[int, float] = field(default_factory=dict)


def demodulate(chunks: Iterable[Samples], channel: Channel) -> Iterator[ReceivedBurst]:
    """A burst that the samples cut short is left out."""
    waiting: deque[ReceivedBurst] = deque()
    for burst in _Search(channel.rate_hz).bursts(channel.select(chunks)):
        while waiting and burst.start_s - waiting[0].start_s > _LOOK_AHEAD_S:
            yield waiting.popleft()
        for earlier in waiting:
            slots = (burst.start_s - earlier.start_s) / SLOT_S
            # A burst that is out of step with this one's slots may touch two of them.
            for touched in {math.floor(slots + SLOT_MARGIN_S / SLOT_S), math.ceil(slots - SLOT_MARGIN_S / SLOT_S)}:
                earlier.slot_powers.pop(touched, None)
        waiting.append(burst)
    yield from waiting


class _Search:
    """Holds the samples from `_first` on, and has searched those before `_searched`."""

    def __init__(self, rate_hz: float) -> None:
        self._rate_hz = rate_hz
        self._per_symbol = rate_hz / SYMBOLS_PER_S
        self._margin = round(_MARGIN_SYMBOLS * self._per_symbol)
        self._samples: Samples = np.zeros(0, complex)
        self._first = 0
        self._searched = -self._per_symbol

    def bursts(self, chunks: Iterable[Samples]) -> Iterator[ReceivedBurst]:
        look_ahead = round(_LOOK_AHEAD_S * self._rate_hz)
        for chunk in chain(chunks, [None]):
            if chunk is None:
                yield from self._search(len(self._samples))
                return
            self._samples = np.concatenate([self._samples, chunk])
            if (stop := len(self._samples) - look_ahead) > _SEARCH_S * self._rate_hz:
                yield from self._search(stop)
                self._samples, self._first = self._samples[stop - self._margin :], self._first + stop - self._margin

    def _search(self, stop: int) -> Iterator[ReceivedBurst]:
        """The bursts that start before `stop`."""
        if stop < _OFFSET_PIECE_SAMPLES:
            return
        searched = self._samples[: stop + self._margin]
        offset = _steady_offset(searched)
        for candidate in candidates(searched - offset):
            if self._searched <= self._first + candidate.start and candidate.start < stop:
                yield from self._burst_at(candidate, offset)
        self._searched = max(self._searched, self._first + stop - self._per_symbol)

    def _burst_at(self, candidate: Candidate, offset: complex) -> Iterator[ReceivedBurst]:
        first = max(round(candidate.start) - self._margin, 0)
        samples = self._samples[first : first + round(LONGEST_SYMBOLS * self._per_symbol) + 2 * self._margin]
        recovered = recover(samples - offset, candidate._replace(start=candidate.start - first), self._per_symbol)
        if recovered is None:
            return
        self._searched = self._first + first + recovered.peaks[-1]
        if recovered.peaks[-1] + (0 if recovered.decoded else 2 * self._per_symbol) > len(samples):
            return
        # Measurements keep the offset: it could as well be the station's carrier as the recorder's own.
        measured = measure(samples[: round(recovered.peaks[-1]) + self._margin], recovered, self._rate_hz)
        start, measurements = measured or (recovered.peaks[0] - self._per_symbol / 2, None)
        yield ReceivedBurst(
            float(self._first + first + start) / self._rate_hz,
            bits_of_steps(recovered.steps),
            recovered.is_clean,
            recovered.decoded,
            measurements,
            self._slot_powers(first + start) if measurements else {},
        )

    def _slot_powers(self, start: float) -> dict[int, float]:
        # A round number of samples transforms quickly.
        count = int((SLOT_S - 2 * SLOT_MARGIN_S) * self._rate_hz) // 50 * 50
        firsts = [round(start + (later * SLOT_S + SLOT_MARGIN_S) * self._rate_hz) for later in range(1, len(SLOTS))]
        slots = [self._samples[first : first + count] for first in firsts if first + count <= len(self._samples)]
        if not slots:
            return {}
        within = np.abs(np.fft.fftfreq(count, 1 / self._rate_hz)) <= CHANNEL_WIDTH_HZ / 2
        spectra = np.fft.fft(np.array(slots, np.complex64))
        return dict(enumerate(((spectra.real**2 + spectra.imag**2) @ within / count**2).tolist(), start=1))


def _steady_offset(samples: Samples) -> complex:
    """The constant that many receivers add. A median, so that the bursts have little say in it."""
    means = samples[: len(samples) // _OFFSET_PIECE_SAMPLES * _OFFSET_PIECE_SAMPLES]
    means = means.reshape(-1, _OFFSET_PIECE_SAMPLES).mean(axis=1)
    return complex(np.median(means.real), np.median(means.imag))
