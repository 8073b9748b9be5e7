"""The approaches to one airport against each other: the two ends of a runway, and parallel runways."""

import math
from collections.abc import Iterator, Mapping
from itertools import permutations
from typing import Any

from conformance.messages.values import FasDataSet
from conformance.subjects.content.fields import course, ltp
from conformance.suite.builders.distinct_data import name_of
from conformance.suite.content_screens.approaches import FAS_BLOCK, angle_deg, doubt_of, is_for_gast_d
from conformance.suite.content_screens.screening import Observation, Screened

_OTHER_END = {"L": "R", "R": "L"}
_FROM_THE_LEFT = {"L": 0, "C": 1, "R": 2}
_RIGHT_ANGLE_DEG = 90


def screen_runways(screened: Screened) -> Iterator[Observation]:
    limits = screened.assumed(FAS_BLOCK)
    for approach, other in permutations(screened.content.changes.current.values(), 2):
        if approach.airport_id != other.airport_id or not (approach.runway_number and other.runway_number):
            continue
        is_opposite = other.runway_number == (approach.runway_number + 17) % 36 + 1
        if is_opposite or other.runway_number == approach.runway_number:
            letter = _OTHER_END.get(other.runway_letter, other.runway_letter) if is_opposite else other.runway_letter
            if letter == approach.runway_letter:
                yield from _one_runway(approach, other, is_opposite, limits)
            elif {letter, approach.runway_letter} <= _FROM_THE_LEFT.keys():
                to_the_right = _FROM_THE_LEFT[letter] > _FROM_THE_LEFT[approach.runway_letter]
                yield from _parallel_runways(approach, other, to_the_right, limits)


def _one_runway(
    approach: FasDataSet, other: FasDataSet, is_opposite: bool, limits: Mapping[str, Any]
) -> Iterator[Observation]:
    """GAST D puts every LTP and FPAP on the centre line. Other approaches may be offset, to a fictitious threshold."""
    ahead_m, right_m, rise_m = _offset_m(approach, other)
    apart_m, text = math.hypot(ahead_m, right_m), f"the LTP of {name_of(other)}, on the same runway, is"
    allowed_m = limits["off_centre_line_m"]
    if not (is_for_gast_d(approach) and is_for_gast_d(other)):
        are_precision = approach.approach_performance_designator and other.approach_performance_designator
        offset = math.radians(limits["offset_approach_deg"]["precision" if are_precision else "other"])
        allowed_m += (apart_m + 2 * limits["offset_crosses_centre_line_m"]) * math.sin(offset)
    # An FPAP that points the wrong way is told by the runway number.
    are_opposed = is_opposite and angle_deg(course(approach)[0], course(other)[0]) > _RIGHT_ANGLE_DEG
    is_first = approach.reference_path_data_selector < other.reference_path_data_selector
    if abs(right_m) > allowed_m:
        yield doubt_of(approach, "off-centre-line", f"{text} {abs(right_m):.1f} m to the side of its course")
    elif are_opposed and ahead_m < limits["runway"]["stop_end_m"][0]:
        where = f"only {ahead_m:.0f} m ahead of" if ahead_m >= 0 else f"{-ahead_m:.0f} m behind"
        yield doubt_of(approach, "runway-ends", f"{text} {where} its own, and should be at the far end")
    elif are_opposed and ahead_m > course(approach)[1] + limits["threshold_beyond_fpap_m"] and is_for_gast_d(approach):
        yield doubt_of(approach, "runway-ends", f"{text} {ahead_m - course(approach)[1]:.0f} m beyond its FPAP")
    elif is_first and abs(rise_m) > limits["height_at_one_threshold_m"] + limits["ground_slope"] * apart_m:
        yield doubt_of(approach, "runway-slope", f"{text} {apart_m:.0f} m away, {abs(rise_m):.1f} m in height")


def _parallel_runways(
    approach: FasDataSet, other: FasDataSet, to_the_right: bool, limits: Mapping[str, Any]
) -> Iterator[Observation]:
    """Seen along a course that may be offset, only a threshold that is nearly abeam is surely on one side."""
    ahead_m, right_m, _ = _offset_m(approach, other)
    offset = 0 if is_for_gast_d(approach) else math.radians(limits["offset_approach_deg"]["precision"])
    clear_m = (right_m if to_the_right else -right_m) + abs(ahead_m) * math.tan(offset)
    are_precision = approach.approach_performance_designator and other.approach_performance_designator
    if are_precision and clear_m < limits["off_centre_line_m"]:
        where = f"{abs(right_m):.0f} m to the {'right' if right_m > 0 else 'left'} of its course"
        text = (
            f"the LTP of {name_of(other)} is {where}, and should be well to the {'right' if to_the_right else 'left'}"
        )
        yield doubt_of(approach, "parallel-runways", text)


def _offset_m(approach: FasDataSet, other: FasDataSet) -> tuple[float, float, float]:
    """How far the other's LTP is ahead, to the right and above, as an aircraft on the approach sees it."""
    east_m, north_m, rise_m = ltp(approach).offset_m(ltp(other))
    sine, cosine = (each(math.radians(course(approach)[0])) for each in (math.sin, math.cos))
    return east_m * sine + north_m * cosine, east_m * cosine - north_m * sine, rise_m
