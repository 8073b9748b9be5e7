"""How far a recording's time stamps may be from the starts of their bursts."""

import math
from statistics import median
from typing import NamedTuple

from conformance.subjects.trial_logs.folders import USUAL_TIME_ERROR_S, Trials
from conformance.suite.station_scenarios.broadcast import FRAME_S, Broadcast

SLOT_S = FRAME_S / 8


class StampErrors(NamedTuple):
    """All may be early or late by so much, and the time between two of them may be wrong by `span_s`."""

    early_s: float
    late_s: float
    span_s: float


def stamp_errors(control: Broadcast, trials: Trials, lenient: bool) -> StampErrors:
    """Unless the user states their error, stamps that do not keep to the slots are held only by the Z-counts."""
    stated_s, ages_s = trials.time_error_s, [each.sent_s - each.applicable_s for each in control.frames()]
    latency_s = control.scenario.catalogue["B-3.6.7.2.2.1"].limit("latency", "s").value
    if not ages_s:
        return StampErrors(stated_s, stated_s, 0.0)
    in_slots = all(abs(math.remainder(each["time_s"], SLOT_S)) <= USUAL_TIME_ERROR_S for each in control.bursts)
    age_s, spread_s = median(ages_s), 0.0 if in_slots else max(ages_s) - min(ages_s)
    if trials.stated_time_error_s is not None or (in_slots and age_s <= latency_s + stated_s):
        return StampErrors(stated_s, stated_s, spread_s)
    # An assumption: a computer may hold up any one stamp for a frame, though it held up none of the control's.
    span_s = max(spread_s, FRAME_S) if lenient and not in_slots else spread_s
    return StampErrors(max(stated_s, latency_s - age_s), max(stated_s, age_s), span_s)
