"""Whether to believe the time of an I/Q file's first sample, which often comes from a computer's clock.

It is believed while the bursts bear it out. Otherwise the recorder is likelier to be wrong than the station, and
the bursts lose their times, so that no timing rule passes or fails.
"""

from collections import deque
from collections.abc import Callable, Iterator
from itertools import chain, islice
from statistics import median

from gbas_ref.files.times import NS_PER_S
from gbas_ref.iq.demodulator import SLOT_S
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.vdb.bursts import SLOTS

UNVOUCHED_ERROR_NS = 15_000_000

_SLOT_NS = round(SLOT_S * NS_PER_S)
_NEAR_AT_FIRST_NS = 5_000_000
_NEAR_LATER_NS = 12_000_000
# Five full frames, in which every slot in use has a burst
_FIRST_BURSTS = 5 * len(SLOTS)
_RECENT_BURSTS = 9
_REMEDY = "if the recorder's time is right, say so with --recording-time-error"


def checked_times(bursts: Iterator[TimedBurst], note: Callable[[str], None]) -> Iterator[TimedBurst]:
    first = list(islice(bursts, _FIRST_BURSTS))
    believed = not first or _in_their_slots(first)
    if not believed:
        note(f"has a start time that does not put the bursts in their slots, so its timing is not judged; {_REMEDY}")
    recent: deque[int] = deque([0] * _RECENT_BURSTS, _RECENT_BURSTS)
    for burst in chain(first, bursts):
        recent.append(_from_slot_start_ns(burst))
        if believed and median(recent) > _NEAR_LATER_NS:
            believed = False
            note(f"drifts out of the slots at {burst.place}, so its later timing is not judged; {_REMEDY}")
        if not believed:
            burst.gps_ns = None
        yield burst


def until_a_gap(bursts: Iterator[TimedBurst]) -> Iterator[TimedBurst]:
    lost = False
    for burst in bursts:
        if lost := lost or burst.after_gap:
            burst.gps_ns = None
        yield burst


def _in_their_slots(bursts: list[TimedBurst]) -> bool:
    """Each station's first slot is the one that its SSID names."""
    slots: dict[str, set[int]] = {}
    for burst in bursts:
        if burst.ssid and burst.gps_ns is not None:
            slots.setdefault(burst.ssid, set()).add((burst.gps_ns + _SLOT_NS // 2) // _SLOT_NS % len(SLOTS))
    on_time = median(map(_from_slot_start_ns, bursts)) <= _NEAR_AT_FIRST_NS
    return on_time and all(SLOTS[min(used)] == ssid for ssid, used in slots.items())


def _from_slot_start_ns(burst: TimedBurst) -> int:
    return abs(((burst.gps_ns or 0) + _SLOT_NS // 2) % _SLOT_NS - _SLOT_NS // 2)
