"""Station and approach data."""

from dataclasses import replace

from examples.make_recording import (
    NORTHBOUND,
)
from tests.recordings.broadcast import (
    fast_c,
    fast_d,
)
from tests.recordings.steps.common import Step

STEPS = (
    Step("fasval", "B-3.6.7.1.2.1.3.1", lambda m: fast_d().fas(fasval_m=m), 10.0, 10.1),
    Step("faslal", "B-3.6.7.1.2.1.3.1", lambda m: fast_d().fas(faslal_m=m), 40.0, 40.2),
    Step("fasval-withdrawn", "B-3.6.7.1.2.1.3.1", lambda m: fast_d().fas(fasval_m=m), None, 25.4),
    Step(
        "fasval-apv",
        "B-3.6.7.1.2.1.3.2",
        lambda m: fast_c().fas(approach_performance_designator=0, fasval_m=m),
        50,
        50.2,
        "partial",
    ),
    Step(
        "faslal-apv",
        "B-3.6.7.1.2.1.3.2",
        lambda m: fast_c().fas(approach_performance_designator=0, fasval_m=20, faslal_m=m),
        40,
        40.2,
    ),
    # Straight down from the reference point, the distance needs no geodesy.
    Step(
        "siting",
        "B-3.6.7.1.4.1",
        lambda m: (
            fast_d()
            .set(2, height_m=m)
            .set(4, data_sets=(replace(NORTHBOUND, ltp_latitude_deg=45.0, ltp_longitude_deg=5.0),))
        ),
        5198.0,
        5198.01,
    ),
    # A degree of latitude at 45° N and 200 m is 111,135 m, so these are 4,999.9 m and 5,000.1 m north.
    Step(
        "siting-north",
        "B-3.6.7.1.4.1",
        lambda m: fast_d().fas(ltp_latitude_deg=45 + m / 111_135.7, ltp_longitude_deg=5.0),
        4999.9,
        5000.1,
    ),
    Step("gcid-fast-c", "B-3.6.7.2.3.2.1", lambda gcid: fast_c().set(2, [22], gcid=gcid), 7, 2),
    Step("gcid-fast-d", "B-3.6.7.2.3.2.2 B-3.6.7.2.3.2.3", lambda gcid: fast_d().set(2, [22], gcid=gcid), 1, 3),
    Step(
        "no-positioning",
        "B-3.6.7.2.3.8.3/not-provided",
        lambda rsds: fast_d().block_1(reference_station_data_selector=rsds).judged_as(positioning=False),
        None,
        48,
    ),
    Step("length-offset", "B-3.6.7.2.4.6/offset-provided", lambda m: fast_d().fas(delta_length_offset_m=m), 2032, None),
)
