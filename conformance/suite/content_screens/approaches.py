"""Each FAS data block against itself, its runway number, the reference point and the station's services."""

from collections.abc import Iterator
from itertools import combinations

from conformance.messages.values import FasDataSet
from conformance.subjects.broadcast.features import blocks_sent, is_never_sent, type_2_is_known
from conformance.subjects.content.fields import (
    IDENTITY,
    course,
    crossing_height_m,
    fas_fields,
    ltp,
    reference_point,
    runway,
)
from conformance.suite.builders.distinct_data import GAST_D_DESIGNATORS, name_of
from conformance.suite.content_screens.screening import Observation, Screened, doubt, failure

FAS_BLOCK, FPAP_FOR_GAST_D = "B-3.6.4.5.1", "B-3.6.7.2.4.6"

_MOST_REFERENCE_POINTS = 20
_RIGHT_ANGLE_DEG = 90
_SHORTEST_FOR_A_COURSE_M = 1


def screen_geometry(screened: Screened) -> Iterator[Observation]:
    limits = screened.assumed(FAS_BLOCK)
    for approach in _approaches(screened):
        ranges = limits["runway" if approach.runway_number else "heliport"]
        distance_m, offset_m = course(approach)[1], approach.delta_length_offset_m
        figures = [
            ("glide-path", "the glide path angle", approach.glide_path_angle_deg, "°", "glide_path_deg"),
            (
                "crossing-height",
                "the threshold crossing height",
                crossing_height_m(approach),
                " m",
                "crossing_height_m",
            ),
            ("fpap-distance", "the distance from the LTP to the FPAP", distance_m, " m", "fpap_distance_m"),
        ]
        if offset_m is not None and is_for_gast_d(approach) and offset_m >= distance_m:
            text = f"the FPAP is {distance_m:.0f} m from the LTP and the length offset is {offset_m} m"
            yield failure(FPAP_FOR_GAST_D, "survey", f"{name_of(approach)}: {text}, which leaves no runway")
        elif offset_m is not None and approach.runway_number:
            figures.append(("stop-end", "the distance to the stop end", distance_m - offset_m, " m", "stop_end_m"))
        for kind, what, value, unit, key in figures:
            low, high = ranges[key]
            if not low <= value <= high:
                yield doubt_of(approach, kind, f"{what} is {value:.5g}{unit}, outside {low} to {high}{unit}")
        if approach.runway_number and distance_m >= _SHORTEST_FOR_A_COURSE_M:
            yield from _course_against_runway(screened, approach)


def _course_against_runway(screened: Screened, approach: FasDataSet) -> Iterator[Observation]:
    """Runways are numbered by magnetic or true bearing and, in the Antarctic, by the polar grid. Any will do."""
    limits, true_deg = screened.assumed(FAS_BLOCK)["course_from_runway_number_deg"], course(approach)[0]
    variations = {seen.item.magnetic_variation_deg for seen in screened.broadcast.station.type_2} - {None}
    is_polar = abs(approach.ltp_latitude_deg) >= screened.assumed(FAS_BLOCK)["polar_latitude_deg"]
    grid_deg = -approach.ltp_longitude_deg if is_polar and approach.ltp_latitude_deg < 0 else 0
    numbered_deg = 10 * approach.runway_number
    off_deg = min(angle_deg(true_deg - (each or 0), numbered_deg) for each in {0, grid_deg, *variations})
    allowed_deg = limits["precision" if approach.approach_performance_designator else "other"]
    text = f"the course from the LTP to the FPAP is {true_deg:.1f}° true, {off_deg:.0f}° from runway {runway(approach)}"
    # Near a magnetic pole, a variation that is not broadcast could be anything.
    if off_deg > _RIGHT_ANGLE_DEG and is_for_gast_d(approach) and (variations or not is_polar):
        cause = "so the FPAP is behind the threshold, and should be at or beyond the stop end"
        yield failure(FPAP_FOR_GAST_D, "survey", f"{name_of(approach)}: {text}, {cause}")
    elif off_deg > allowed_deg + (0 if variations else limits["more_without_variation"]):
        yield doubt_of(approach, "course-against-runway", text)


def screen_thresholds_against_the_reference_point(screened: Screened) -> Iterator[Observation]:
    """Where Type 2 changes, an approach needs to suit only one of its versions."""
    limits, type_2 = screened.assumed(FAS_BLOCK), [seen.item for seen in screened.broadcast.station.type_2]
    points = list(dict.fromkeys(map(reference_point, type_2)))[:_MOST_REFERENCE_POINTS]
    d_max_km = max((block.max_use_distance_km or 0 for each in type_2 if (block := each.additional_block_1)), default=0)
    for approach in _approaches(screened) if points else ():
        threshold = ltp(approach)
        distance_m = min(map(threshold.distance_m, points))
        rise_m = min((threshold.height_m - each.height_m for each in points), key=abs)
        allowed_m = limits["runway" if approach.runway_number else "heliport"]["height_from_reference_point_m"]
        away = f"{distance_m / 1000:.1f} km from the reference point"
        service = "precision" if approach.approach_performance_designator else "other"
        if 0 < d_max_km < distance_m / 1000:
            yield doubt_of(approach, "threshold-distance", f"the LTP is {away}, beyond the D_max of {d_max_km} km")
        elif distance_m / 1000 > limits["threshold_distance_km"][service]:
            yield doubt_of(approach, "threshold-distance", f"the LTP is {away}")
        elif abs(rise_m) > allowed_m + limits["ground_slope"] * distance_m:
            side = "higher" if rise_m > 0 else "lower"
            yield doubt_of(approach, "threshold-height", f"the LTP is {away}, and {abs(rise_m):.1f} m {side}")


def screen_selectors(screened: Screened) -> Iterator[Observation]:
    station, changes = screened.broadcast.station, screened.content.changes
    users = {
        selector: (change.before, change.after)
        for (selector, field), change in changes.alternations.items()
        if field == IDENTITY
    }
    for seen in station.type_4:
        for one, other in combinations({each for each in seen.item.data_sets if isinstance(each, FasDataSet)}, 2):
            if one.reference_path_data_selector == other.reference_path_data_selector:
                users[one.reference_path_data_selector] = tuple(sorted(fas_fields(e)[IDENTITY] for e in (one, other)))
    block = changes.type_2.additional_block_1 if changes.type_2 else None
    if block and (rsds := block.reference_station_data_selector) is not None and rsds in changes.current:
        users[rsds] = ("the positioning service", fas_fields(changes.current[rsds])[IDENTITY])
    for selector, names in users.items():
        text = f"Selector {selector} is used for {' and for '.join(names)}, so its channel tunes either."
        yield doubt(FAS_BLOCK, f"selector-used-twice:{selector}", text)


def screen_services(screened: Screened) -> Iterator[Observation]:
    broadcast = screened.broadcast
    lacks_for_c = [
        (not screened.is_judged_as("FAST C", "FAST D"), "is not judged as FAST C or D"),
        (broadcast.sent(101) and not broadcast.sent(1), "sends Type 101 in place of Type 1"),
    ]
    lacks_for_d = [
        (is_never_sent(broadcast, 11), "sends no Type 11"),
        (type_2_is_known(broadcast) and 3 not in blocks_sent(broadcast), "sends no additional data block 3"),
        (not screened.is_judged_as("FAST D"), "is not judged as FAST D"),
    ]
    for approach in _approaches(screened):
        service, lacks = ("D", lacks_for_d) if is_for_gast_d(approach) else ("C", lacks_for_c)
        if approach.approach_performance_designator and (reasons := [text for holds, text in lacks if holds]):
            yield doubt_of(
                approach, "service-not-offered", f"it announces GAST {service}, but the station {reasons[0]}"
            )


def _approaches(screened: Screened) -> list[FasDataSet]:
    return list(dict.fromkeys(seen.item for seen in screened.broadcast.station.approaches))


def is_for_gast_d(approach: FasDataSet) -> bool:
    return approach.approach_performance_designator in GAST_D_DESIGNATORS


def angle_deg(one_deg: float, other_deg: float) -> float:
    return abs((one_deg - other_deg + 180) % 360 - 180)


def doubt_of(approach: FasDataSet, kind: str, text: str) -> Observation:
    return doubt(FAS_BLOCK, f"{kind}:{approach.reference_path_id.strip()}", f"{name_of(approach)}: {text}.")
