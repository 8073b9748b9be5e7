"""The bursts in a stream of samples, in memory that does not grow with its length."""

import math
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from gbas_ref.iq.channel import CHANNEL_WIDTH_HZ, Channel
from gbas_ref.iq.detection import Candidate, candidates
from gbas_ref.iq.measurements import Measurements, measure
from gbas_ref.iq.pulse import Samples
from gbas_ref.iq.recovery import LONGEST_SYMBOLS, recover
from gbas_ref.iq.spike import without_spike
from gbas_ref.iq.threads import one_thread
from gbas_ref.vdb.bursts import SLOTS, DecodedBurst
from gbas_ref.vdb.symbols import SYMBOLS_PER_S

SLOT_S = 0.0625
# Left out at each end of a slot's power, where the channel filter rings with the bursts on either side
SLOT_MARGIN_S = 0.002

_SEARCH_S = 1.0
_LOOK_AHEAD_S = len(SLOTS) * SLOT_S + 0.01
_MARGIN_SYMBOLS = 32
_LEAST_SEARCH_SAMPLES = 64
# In a second or so, a leak of the station's carrier that is nearer than this is taken for the recorder's spike.
_NEAR_CENTRE_HZ = 10


@dataclass
class ReceivedBurst:
    """`start_s` counts from the first sample. `bits` are those of each symbol from the first, uncorrected.

    `slot_powers` has the mean power in the 25 kHz channel in each of the next seven slots, by how many slots
    later it is; a slot that holds a burst, or that the samples do not reach, is left out. The spike at the centre
    of the recording is left out of everything. Where it lies on the burst's carrier, `spike_power` has its power.
    `gaps_before` counts the times that samples were lost, once `lost_samples` has looked for them.
    """

    start_s: float
    bits: str
    is_clean: bool
    decoded: DecodedBurst | None
    measurements: Measurements | None
    carrier_offset_hz: float
    spike_power: float = 0.0
    slot_powers: dict[int, float] = field(default_factory=dict)
    gaps_before: int = 0


_Slots = dict[int, Samples]


def demodulate(chunks: Iterable[Samples], channel: Channel) -> Iterator[ReceivedBurst]:
    """A burst that the samples cut short is left out."""
    return selected_bursts(channel.select(chunks), channel)


def selected_bursts(selected: Iterable[Samples], channel: Channel) -> Iterator[ReceivedBurst]:
    """The same, from samples that have been through the channel's filter."""
    waiting: deque[tuple[ReceivedBurst, _Slots]] = deque()
    for burst, slots in _Search(channel).bursts(selected):
        while waiting and burst.start_s - waiting[0][0].start_s > _LOOK_AHEAD_S:
            yield _with_slot_powers(*waiting.popleft(), channel.rate_hz)
        for earlier, empty in waiting:
            later = (burst.start_s - earlier.start_s) / SLOT_S
            # A burst that is out of step with this one's slots may touch two of them.
            empty.pop(math.floor(later + SLOT_MARGIN_S / SLOT_S), None)
            empty.pop(math.ceil(later - SLOT_MARGIN_S / SLOT_S), None)
        waiting.append((burst, slots))
    for burst, slots in waiting:
        yield _with_slot_powers(burst, slots, channel.rate_hz)


@one_thread()
def _with_slot_powers(burst: ReceivedBurst, slots: _Slots, rate_hz: float) -> ReceivedBurst:
    if slots:
        spectra = np.fft.fft(np.array(list(slots.values())), norm="forward")
        within = np.abs(np.fft.fftfreq(spectra.shape[1], 1 / rate_hz)) <= CHANNEL_WIDTH_HZ / 2
        burst.slot_powers = dict(zip(slots, ((spectra.real**2 + spectra.imag**2) @ within).tolist(), strict=True))
    return burst


class _Search:
    """Holds the samples from `_first` on, and has searched those before `_searched`."""

    def __init__(self, channel: Channel) -> None:
        self._channel, self._rate_hz = channel, channel.rate_hz
        self._per_symbol = channel.rate_hz / SYMBOLS_PER_S
        self._margin = round(_MARGIN_SYMBOLS * self._per_symbol)
        self._samples: Samples = np.zeros(0, np.complex64)
        self._first, self._spike_power = 0, 0.0
        self._searched = -self._per_symbol

    def bursts(self, chunks: Iterable[Samples]) -> Iterator[tuple[ReceivedBurst, _Slots]]:
        """Each with the samples of the slots that follow it."""
        look_ahead, held = round(_LOOK_AHEAD_S * self._rate_hz), [self._samples]
        for chunk in chunks:
            held.append(chunk)
            if (stop := sum(map(len, held)) - look_ahead) > _SEARCH_S * self._rate_hz:
                yield from self._search(samples := np.concatenate(held), stop)
                held, self._first = [samples[stop - self._margin :]], self._first + stop - self._margin
        yield from self._search(np.concatenate(held), sum(map(len, held)))

    @one_thread()
    def _search(self, samples: Samples, stop: int) -> list[tuple[ReceivedBurst, _Slots]]:
        """The bursts that start before `stop`."""
        if stop < _LEAST_SEARCH_SAMPLES:
            return []
        if self._channel.holds_centre:
            samples, self._spike_power = without_spike(samples, math.tau * self._channel.centre_hz / self._rate_hz)
        self._samples, found = samples, list[tuple[ReceivedBurst, _Slots]]()
        for candidate in candidates(samples[: stop + self._margin]):
            if self._searched <= self._first + candidate.start and candidate.start < stop:
                found += self._burst_at(candidate)
        self._searched = max(self._searched, self._first + stop - self._per_symbol)
        return found

    def _burst_at(self, candidate: Candidate) -> Iterator[tuple[ReceivedBurst, _Slots]]:
        first, centre_hz = max(round(candidate.start) - self._margin, 0), self._channel.centre_hz
        samples = self._samples[first : first + round(LONGEST_SYMBOLS * self._per_symbol) + 2 * self._margin]
        recovered = recover(samples, candidate._replace(start=candidate.start - first), self._per_symbol)
        if recovered is None:
            return
        self._searched = self._first + first + recovered.peaks[-1]
        if recovered.peaks[-1] + (0 if recovered.decoded else 2 * self._per_symbol) > len(samples):
            return
        measured = measure(samples[: round(recovered.peaks[-1]) + self._margin], recovered, self._rate_hz, centre_hz)
        start, measurements = measured or (recovered.peaks[0] - self._per_symbol / 2, None)
        rough_hz = recovered.radians_per_sample * self._rate_hz / math.tau
        carrier_hz = measurements.carrier_offset_hz.value if measurements else rough_hz
        burst = ReceivedBurst(
            float(self._first + first + start) / self._rate_hz,
            recovered.bits,
            recovered.is_clean,
            recovered.decoded,
            measurements,
            carrier_hz,
            self._spike_power if abs(carrier_hz - centre_hz) < _NEAR_CENTRE_HZ else 0.0,
        )
        yield burst, self._later_slots(float(first + start)) if measurements else {}

    def _later_slots(self, start: float) -> _Slots:
        # A round number of samples transforms quickly.
        count = int((SLOT_S - 2 * SLOT_MARGIN_S) * self._rate_hz) // 50 * 50
        firsts = (round(start + (later * SLOT_S + SLOT_MARGIN_S) * self._rate_hz) for later in range(1, len(SLOTS)))
        slots = enumerate((self._samples[first : first + count] for first in firsts), start=1)
        return {later: samples for later, samples in slots if len(samples) == count}
