"""How a file's time stamps behave: their resolution, their scatter, what they mark and why they may be off."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from conformance.subjects.broadcast.clock import MS, US, Grid, duration_text
from gbas_ref.files.times import LEAP_DAYS, NS_PER_S
from gbas_ref.recordings.bursts import TimedBurst

Times = NDArray[np.int64]

_LEAST_STAMPS_FOR_SCATTER = 6
_WINDOWS_TICK_NS = 15_625 * US
_ON_TIME_NS = (-200 * US, 700 * US)
# From what a stamp at the end may mark to the burst's last information symbol: the application FEC comes after the
# last message, and the ramp-down after the last symbol.
_FEC_NS, _RAMP_DOWN_NS = 1524 * US, 286 * US
_NOMINAL_START_NS = 95 * US
# Zones are whole quarters of an hour, and the Z-count starts again every 20 minutes.
_ZONE_STEP_NS, _NEAR_ZONE_NS = 300 * NS_PER_S, 20 * NS_PER_S
VOUCH = "if the recorder keeps UTC, say how well with --recording-time-error"


def from_slot_start(times: Times, grid: Grid) -> Times:
    return (times + grid.slot_ns // 2) % grid.slot_ns - grid.slot_ns // 2


def resolution_ns(bursts: Sequence[TimedBurst], grid: Grid) -> int:
    """From the digits written, or from the step of a coarse clock whose stamps are padded with zeros."""
    stamps = [burst.gps_ns for burst in bursts if burst.gps_ns is not None]
    # The start of a slot can be a round number of itself.
    in_own_slots = len(set(stamps)) == len(stamps) and not any(stamp % grid.slot_ns for stamp in stamps)
    tick = [_WINDOWS_TICK_NS] if any(stamp % grid.slot_ns for stamp in stamps) else []
    steps = (MS,) if in_own_slots else (NS_PER_S, 100 * MS, *tick, 10 * MS, MS)
    padded_ns = next((step for step in steps if not any(stamp % step for stamp in stamps)), 1)
    return max(padded_ns, min(burst.resolution_ns for burst in bursts if burst.gps_ns is not None))


def scatter_ns(times: Times, grid: Grid) -> int:
    """The usual change of offset, less any pattern that could be a station's own.

    That repeats in one frame or two, or leaves most bursts alike. A buffer that beats with the frames does neither.
    """
    if len(times) < _LEAST_STAMPS_FOR_SCATTER:
        return 0
    lags = range(1, min(len(grid.letters), max(len(times) // 8, 2)) + 1)
    apart = [times[lag:] - times[:-lag] for lag in lags]
    near = [apart[0], *(each for each in apart[1:] if np.median(each) < 2.25 * grid.frame_ns)]
    offsets = from_slot_start(times, grid)
    from_usual_ns = 1.5 * float(np.median(abs(offsets - np.median(offsets))))
    return round(min(from_usual_ns, *(float(np.median(abs(from_slot_start(each, grid)))) for each in near)))


def mark_ends(stamps: Times, durations: Times, grid: Grid, resolution_ns: int) -> bool:
    """Whether the bursts' lengths show that each was stamped as it ended."""
    as_starts, as_ends = from_slot_start(stamps, grid), from_slot_start(stamps - durations, grid)
    earliest_ns, latest_ns = _ON_TIME_NS[0] - resolution_ns, _ON_TIME_NS[1] + resolution_ns
    readings = (as_starts, earliest_ns), (as_ends, earliest_ns - _FEC_NS)
    on_time = [np.mean((least_ns <= each) & (each <= latest_ns)) for each, least_ns in readings]
    if max(on_time) > 0.5:
        return bool(on_time[1] > on_time[0])
    return is_steadier(stamps - durations, stamps, durations, grid)


def is_steadier(times: Times, others: Times, durations: Times, grid: Grid) -> bool:
    """Whether `times` keep their place in the slot much better than `others`, where the bursts' lengths change."""
    differ = abs(np.diff(durations)) > MS
    if differ.sum() < _LEAST_STAMPS_FOR_SCATTER - 2:
        return False
    change_ns, others_ns = (abs(from_slot_start(np.diff(each), grid))[differ].mean() for each in (times, others))
    return bool(change_ns < 0.7 * others_ns)


def rest_of_burst_ns(starts: Times, grid: Grid, resolution_ns: int) -> int:
    """What to add to stamps that were taken at the end of the last message, or of the ramp-down."""
    offset_ns = float(np.median(from_slot_start(starts, grid))) - _NOMINAL_START_NS
    # Rounding may be all that a shorter one shows.
    rests_ns = [0, *(each for each in (_FEC_NS, -_RAMP_DOWN_NS) if abs(each) > resolution_ns)]
    rest_ns = min(rests_ns, key=lambda each: abs(offset_ns + resolution_ns / 2 + each))
    return rest_ns if abs(offset_ns + rest_ns) < _ON_TIME_NS[1] + resolution_ns else 0


def is_a_zone(offset_ns: int) -> bool:
    zones = round(offset_ns / _ZONE_STEP_NS)
    return zones % 4 != 0 and abs(offset_ns - zones * _ZONE_STEP_NS) < _NEAR_ZONE_NS


def likely_cause(offset_ns: int, burst_ns: int) -> str:
    """Why the stamps are so far from the broadcast, and what settles it. `burst_ns` is 0 if they cannot mark ends."""
    if is_a_zone(offset_ns):
        return "they are whole minutes from the Z-counts, as local time would be; give the zone with --time-zone"
    off = f"they are {duration_text(abs(offset_ns), 2)} {'later' if offset_ns > 0 else 'earlier'} than the broadcast"
    if abs(offset_ns - len(LEAP_DAYS) * NS_PER_S) < NS_PER_S:
        return f"{off}, as GPS time would be; name their column gps_time"
    if burst_ns and 0.8 * burst_ns < offset_ns < burst_ns + 50 * MS:
        return f"{off}, as if taken at the end of each burst; give --stamped-at end, and {VOUCH}"
    return f"{off}, as a clock that is off would be; {VOUCH}" if abs(offset_ns) > 2 * MS else VOUCH
