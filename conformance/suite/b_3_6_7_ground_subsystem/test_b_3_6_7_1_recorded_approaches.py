"""Each recorded approach's alert limits (B-3.6.7.1.2.1.3), siting (B-3.6.7.1.4.1) and stop end (B-3.6.7.2.4.6)."""

import math

from conformance.core.findings import Finding, Outcome
from conformance.suite.builders.distinct_data import (
    GAST_D_DESIGNATORS,
    approaches_designated,
    each_approach,
    name_of,
    of_all_approaches,
    threshold_distance_km,
)
from conformance.suite.builders.recorded import Recorded, in_recording

_MOST_REFERENCE_POINTS = 20


@in_recording("B-3.6.7.1.2.1.3.1", "B-3.6.7.1.2.1.3.2")
def test_alert_limits(recorded: Recorded) -> Finding:
    """All ones withdraws the guidance, and is no alert limit."""
    values = recorded.record.parameters
    designators = values.get("designators", [0])
    tally = each_approach(recorded, lambda _: (), designators)
    for seen in approaches_designated(recorded, designators):
        limits_m = {"fasval": seen.item.fasval_m, "faslal": seen.item.faslal_m}
        for name, value in limits_m.items():
            if value is not None and not (limit := recorded.record.limit(name, "m")).allows(value):
                text = f"{name_of(seen.item)}: {name.upper()} is {value:g} m, should be {limit}"
                tally.fail_all(seen.occurrences, text, value / limit.value)
        if (limits_m["fasval"] or 0) > values.get("apv_2_fasval_m", math.inf):
            tally.leave_open(seen.burst, "a FASVAL suits APV-I only, and a broadcast does not say what is intended")
    return of_all_approaches(recorded, tally)


@in_recording("B-3.6.7.1.4.1")
def test_distance_to_the_threshold(recorded: Recorded) -> Finding:
    type_2 = (seen.item for seen in recorded.broadcast.station.type_2)
    points = {(each.latitude_deg, each.longitude_deg, each.height_m): each for each in type_2}.values()
    if not 0 < len(points) <= _MOST_REFERENCE_POINTS:
        return Finding(Outcome.NOT_TESTED, "the recording gives no steady reference point in Type 2")
    limit, tally = (
        recorded.record.limit("threshold_distance", "km"),
        each_approach(recorded, lambda _: (), GAST_D_DESIGNATORS),
    )
    for seen in approaches_designated(recorded, GAST_D_DESIGNATORS):
        if not limit.allows(distance_km := max(threshold_distance_km(point, seen.item) for point in points)):
            text = f"{name_of(seen.item)}: the LTP is {distance_km:.7g} km from the reference point, should be {limit}"
            tally.fail_all(seen.occurrences, text, distance_km)
    return of_all_approaches(recorded, tally)


@in_recording("B-3.6.7.2.4.6", part="offset-provided")
def test_length_offset(recorded: Recorded) -> Finding:
    text = "the length offset is marked as not provided, should give the stop end"
    tally = each_approach(recorded, lambda each: [text] * (each.delta_length_offset_m is None), GAST_D_DESIGNATORS)
    return of_all_approaches(recorded, tally)
