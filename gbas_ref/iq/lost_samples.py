"""Where a recorder lost samples without saying so, as it does when a USB buffer overflows.

Every later burst then comes early by the same time. A burst that alone is out of step is the station's doing.
"""

import math
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from statistics import median
from typing import NamedTuple

from gbas_ref.iq.demodulator import SLOT_S, ReceivedBurst
from gbas_ref.vdb.blocks import MIN_BLOCK_BYTES, split_blocks
from gbas_ref.vdb.bursts import SLOTS
from gbas_ref.vdb.correction_layout import layout_of
from gbas_ref.vdb.crc import has_valid_crc

_FRAME_S = len(SLOTS) * SLOT_S
_Z_COUNT_STEP_S, _Z_COUNT_CYCLE_S = 0.1, 1200
_CORRECTION_TYPES = (1, 11, 101)
# Two frames of a station that fills every slot
_COMPARED_BURSTS = 16
# With fewer bursts on either side, the station's own scatter (B-3.6.3.1.3.2) or use of slots may look like a step.
_ENOUGH_BURSTS = 4
_FINE_S, _COARSE_S = 20e-6, 200e-6
_MOST_DRIFT, _DRIFT_DOUBT = 200e-6, 5e-6


class _Timing(NamedTuple):
    """`kind` is the type of the burst's first corrections, and `z_count_s` their time."""

    start_s: float
    ssid: str
    kind: int | None
    z_count_s: float


def with_gaps_counted(bursts: Iterable[ReceivedBurst]) -> Iterator[ReceivedBurst]:
    """With `gaps_before` filled in, and without the measurements that a gap may have spoilt."""
    source = ((burst, _timing(burst)) for burst in bursts)
    ahead, behind = deque(islice(source, _COMPARED_BURSTS)), deque[ReceivedBurst]()
    earlier, gaps, drift = deque[_Timing](maxlen=_COMPARED_BURSTS), 0, 0.0
    while ahead:
        burst, timing = ahead[0]
        if timing and earlier and not _follows_by_a_frame(earlier, timing, drift):
            later = [each for _, each in ahead if each]
            drift = clock_drift([each.start_s for each in chain(earlier, later)])
            if _is_step(earlier, later, drift):
                _forget_since(earlier[-1].start_s, chain(behind, [burst]))
                earlier.clear()
                gaps += 1
        earlier.extend([timing] if timing else [])
        burst.gaps_before = gaps
        behind.append(ahead.popleft()[0])
        ahead.extend(islice(source, 1))
        if len(behind) > _COMPARED_BURSTS:
            yield behind.popleft()
    yield from behind


def clock_drift(starts_s: Sequence[float]) -> float:
    """How much longer than a frame the samples make it, as a share of it. A few steps do not move it."""
    shares = [
        share
        for at, start_s in enumerate(starts_s)
        for later_s in starts_s[at + 1 : at + 1 + len(SLOTS)]
        if abs(share := (later_s - start_s) / _FRAME_S - 1) <= _MOST_DRIFT
    ]
    return median(shares or [0.0])


def _timing(burst: ReceivedBurst) -> _Timing | None:
    if not burst.decoded:
        return None
    sound = [
        block
        for block in split_blocks(burst.decoded.application_data)
        if len(block) >= MIN_BLOCK_BYTES and has_valid_crc(block)
    ]
    for block in sound:
        if block[4] in _CORRECTION_TYPES:
            code = layout_of(block).fields["modified_z_count_s"].code_in(int.from_bytes(block, "little"))
            return _Timing(burst.start_s, burst.decoded.ssid, block[4], code * _Z_COUNT_STEP_S)
    return _Timing(burst.start_s, burst.decoded.ssid, None, 0) if sound else None


def _follows_by_a_frame(earlier: Sequence[_Timing], burst: _Timing, drift: float) -> bool:
    """The usual case, which is quick to see."""
    due_s = burst.start_s - _FRAME_S * (1 + drift)
    return any(
        abs(each.start_s - due_s) <= _FINE_S
        and each.kind == burst.kind
        and (not each.kind or abs(_lag_s(each, burst)) < SLOT_S)
        for each in reversed(earlier)
    )


def _is_step(earlier: Sequence[_Timing], later: Sequence[_Timing], drift: float) -> bool:
    """Whether no burst from the first of `later` on keeps time with any before it, or all have moved together."""
    is_fine = min(len(earlier), len(later)) >= _ENOUGH_BURSTS
    grid = _Grid(_FRAME_S if is_fine else SLOT_S, _FINE_S if is_fine else _COARSE_S, drift)
    if not (pairs := _pairs(earlier, later)) or grid.holds(earlier, later[:1]):
        return False
    if grid.holds(earlier, later):
        return _all_come_early(earlier, later)
    # Lost samples cannot make a burst late, nor change a Z-count that then goes on to be unsteady.
    if lags_s := [_lag_s(one, other) for one, other in pairs if _share_a_kind(one, other)]:
        keeps_to_frames = any(grid.fits(one, other, _FRAME_S) for one, other in pairs)
        is_steady = len(later) < _ENOUGH_BURSTS or grid.holds(later[:2], later[2:])
        return min(lags_s) < 0 and (is_steady or not keeps_to_frames)
    return True


class _Grid(NamedTuple):
    period_s: float
    tolerance_s: float
    drift: float

    def holds(self, earlier: Sequence[_Timing], later: Sequence[_Timing]) -> bool:
        """Z-counts show the loss of whole frames too, so they decide where both sides have them."""
        pairs = _pairs(earlier, later)
        if counted := [pair for pair in pairs if _share_a_kind(*pair)]:
            return any(self.fits(*pair, _FRAME_S) and abs(_lag_s(*pair)) < SLOT_S / 2 for pair in counted)
        return any(self.fits(*pair, self.period_s) for pair in pairs)

    def fits(self, one: _Timing, other: _Timing, period_s: float) -> bool:
        apart_s = other.start_s - one.start_s
        off_s = min(abs(math.remainder(apart_s * (1 - drift), period_s)) for drift in (0, self.drift))
        return off_s <= self.tolerance_s + _DRIFT_DOUBT * apart_s


def _all_come_early(earlier: Sequence[_Timing], later: Sequence[_Timing]) -> bool:
    """Where two slots hold the same corrections, a loss may bring the second to the place of the first."""
    lags_s = [_lag_s(one, later[0]) for one in earlier if _share_a_kind(one, later[0])]
    if not lags_s or max(lags_s) > -SLOT_S / 2:
        return False
    moved = [each._replace(start_s=each.start_s + max(lags_s)) for each in earlier]
    lags_of_each = [[_lag_s(one, each) for one in moved if _share_a_kind(one, each)] for each in later]
    have_moved = all(min(map(abs, lags)) < SLOT_S / 2 for lags in lags_of_each[: 2 * _ENOUGH_BURSTS] if lags)
    # A further loss may bring the rest earlier still, but only the station can bring them back.
    return have_moved and all(min(lags) < SLOT_S / 2 for lags in lags_of_each if lags)


def _pairs(earlier: Sequence[_Timing], later: Sequence[_Timing]) -> list[tuple[_Timing, _Timing]]:
    return [(one, other) for other in later for one in reversed(earlier) if one.ssid == other.ssid]


def _share_a_kind(one: _Timing, other: _Timing) -> bool:
    return one.kind is not None and one.kind == other.kind


def _lag_s(one: _Timing, other: _Timing) -> float:
    """How much more time the samples put between two bursts than their Z-counts do."""
    return math.remainder(other.start_s - one.start_s - (other.z_count_s - one.z_count_s), _Z_COUNT_CYCLE_S)


def _forget_since(last_in_step_s: float, bursts: Iterable[ReceivedBurst]) -> None:
    """The gap may lie within the burst on either side of it, and may bring part of a burst into an empty slot."""
    for burst in bursts:
        if burst.start_s > last_in_step_s - _FRAME_S:
            burst.slot_powers = {}
        if burst.start_s >= last_in_step_s:
            burst.measurements = None
