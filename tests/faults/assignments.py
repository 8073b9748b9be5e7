"""Stations whose broadcast is not what was assigned or published. tests/evidence/test_equipment.py runs them.

Each is the example recording, beside evidence that differs from it in one fact.
"""

from tests.evidence.station import REFERENCE_POINT, both_approaches, published

_FAS = "B-3.6.4.5.1"
_THIRD_APPROACH = published(reference_path_id="Y36A", reference_path_data_selector=3)

# The clause that fails, what its message says, the equipment that fails it, and the nearest that does not
DIFFERENCES = [
    ("B-3.6.2.6", "a burst is in slot D", {"slots": "CE"}, {"slots": ["d", "c"]}),
    ("B-3.6.3.3.1", "the first slot as C", {"slots": "BCD"}, {"slots": "CDE"}),
    ("B-3.6.7.4.1.1", "slots as CD", {"slots": "CDE"}, {"slots": "C and D"}),
    ("B-3.6.4.3", "GAD as C", {"gad": "B"}, {"gad": "GAD c4"}),
    ("B-3.6.4.3", "receivers as 4", {"gad": "C3"}, {"receivers": 4}),
    *(
        (
            "B-3.6.4.3",
            "reference point",
            {"reference_point": REFERENCE_POINT | {name: wrong}},
            {"reference_point": REFERENCE_POINT | {name: rounded}},
        )
        for name, wrong, rounded in [("longitude_deg", 5.000001, 5.0000004), ("height_m", 200.1, 200.04)]
    ),
    *(
        (_FAS, f"{name}", {"approaches": both_approaches(**{name: wrong})}, {"approaches": both_approaches(**right)})
        for name, wrong, right in [
            ("glide_path_angle_deg", 3.01, {"glide_path_angle_deg": 3.004}),
            (
                "threshold_crossing_height",
                15.05,
                {"threshold_crossing_height": 49.2, "threshold_crossing_height_unit": "ft"},
            ),
            ("ltp_height_m", 198.1, {"ltp_height_m": 198.04}),
            ("delta_fpap_latitude_deg", -0.03, {}),
            ("runway_letter", "L", {"runway_letter": None}),
            ("fasval_m", 9.9, {"airport_id": "demo"}),
        ]
    ),
    (_FAS, "the FAS CRC is", {"approaches": both_approaches(fas_crc="00000000")}, {}),
    (_FAS, "no published approach", {"approaches": [published()]}, {"approaches": both_approaches()}),
    (
        "B-3.6.7.2.1.1.3",
        "Y36A is published",
        {"approaches": [*both_approaches(), _THIRD_APPROACH]},
        {"approaches": [*both_approaches(), _THIRD_APPROACH | {"approach_performance_designator": 0}]},
    ),
]


def _with(**changes):
    return {"reference_point": REFERENCE_POINT, "slots": "CD", "approaches": [published(**changes)]}


# With no recording: the clause, the figures that are claimed, the equipment that fails it, and one that does not
_LIMITS = {"fasval": "8 m", "faslal": "32 m"}
BAD_PUBLICATIONS = [
    ("B-3.6.7.1.2.1.3.1", _LIMITS, _with(fasval_m=10.1), _with()),
    ("B-3.6.7.1.2.1.3.1", _LIMITS, _with(faslal_m=40.2), _with(faslal_m=40.2, approach_performance_designator=0)),
    ("B-3.6.7.1.4.1", {"threshold_distance": "4 km"}, _with(ltp_latitude_deg=44.955), _with(ltp_latitude_deg=44.956)),
    ("B-3.6.7.2.4.6", {}, _with(delta_length_offset_m=None), _with()),
    ("B-3.6.7.4.1.4", {}, _with(reference_path_id="A36A"), _with()),
]

FAILED_ELSEWHERE = {clause for clause, *_ in DIFFERENCES}
