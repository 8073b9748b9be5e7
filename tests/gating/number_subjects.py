"""Subjects for the numbers that the reference and the examples do not reach."""

import json
from dataclasses import replace

from conformance.gating.probing import Subject
from conformance.running.options import parse_run_options
from examples import make_recording as example
from gbas_ref.recordings.plain import csv_text
from gbas_ref.vdb import messages
from tests.content import test_corrections, test_station_data
from tests.recordings.broadcast import encoded, fast_c, fast_d, linked, sealed
from tests.support import ROOT

EVIDENCE = ROOT / "examples/evidence"
TYPE_5 = messages.Type5(
    gbas_id=example.TYPE_2.gbas_id,
    modified_z_count_s=0,
    impacted_sources=(messages.ImpactedSource(ranging_source_id=1, sense="cease", duration_s=100),),
    obstructed_approaches=(),
)
PAIRS = test_station_data.PAIRS | test_corrections.PAIRS


def good():
    return fast_d(44)


def doubted(*names):
    return [good, *(PAIRS[name][1] for name in names)]


def lawful(*names):
    return [PAIRS[name][0] for name in names]


def of_every_constellation(frame):
    message = example.type_1(frame, (1, 36, 38, 61, 120, 138))
    iods = (9, 9, 100, 100, 255, 255)
    return replace(
        message, measurements=tuple(replace(a, iod=b) for a, b in zip(message.measurements, iods, strict=True))
    )


def with_filler(octet):
    return lambda: good().add(sealed(encoded(example.TYPE_2)[:4] + b"\3\0" + bytes([octet] * 9)), range(44), "D")


def with_fasval(designator, class_name="FAST D"):
    return lambda: good().fas(approach_performance_designator=designator, fasval_m=20).judged_as(class_name)


STATIONS = {
    "B-3.6.3.1.2": [lambda: fast_c(44).add(example.TYPE_2, [20, 21], "F"), lambda: fast_c(44).burst(9, "C", twice)],
    "B-3.6.3.4.1": [lambda: good().set(2, frames=range(20), block_identifier=0xFF)],
    "B-3.6.4.2.3": [
        lambda: linked(frames=24),
        lambda: good().each(1, lambda each, frame: replace(each, measurement_type=frame % 4)),
    ],
    "B-3.6.4.2.4": [lambda: fast_c(24).each(1, lambda _, frame: of_every_constellation(frame))],
    "B-3.6.4.3": [
        *doubted(
            "a reference point surveyed again",
            "a reference point that creeps",
            "a sigma inflated for a while",
            "an unhealthy station",
        ),
        *(lambda gcid=gcid: good().set(2, gcid=gcid) for gcid in (1, 3, 4, 7)),
    ],
    "B-3.6.4.4.2": [with_filler(0x55)],
    "B-3.6.4.5.1": [
        *doubted(
            "an unknown variation near the pole",
            "an offset approach to the other end",
            "left and right swapped",
            "a threshold moved while withdrawn",
            "an amended glide path",
        ),
        *lawful(
            "a rooftop heliport",
            "an offset approach",
            "a neighbouring airport",
            "an offset approach to the other end",
            "a parallel runway",
        ),
    ],
    "B-3.6.7.1.2.1.3.1": [with_fasval(each) for each in (1, 2, 3, 4)],
    "B-3.6.7.1.2.1.3.2": [with_fasval(0, "FAST B")],
    "B-3.6.7.2.1.1.5": [good, lambda: good().add(TYPE_5, range(0, 44, 10))],
    "B-3.6.7.2.2.2": doubted(),
    "B-3.6.7.2.2.3": doubted(
        "a jump of the station's clock",
        "a step with a new ephemeris",
        "corrections that freeze",
        "a noisy rate",
        "an ionospheric storm",
    ),
    "B-3.6.7.2.2.4": doubted("one receiver far from three", "B values of zero"),
    "B-3.6.7.2.2.11.1": doubted(),
    "B-3.6.7.2.3.1": doubted(),
    "B-3.6.7.2.3.2.1": [lambda: fast_c(44).set(2, frames=range(20), gcid=7)],
    "B-3.6.7.2.3.2.2": [lambda: good().set(2, frames=range(20), gcid=7)],
    "B-3.6.7.2.3.5.1": doubted(),
    "B-3.6.7.2.3.8.2": doubted(),
}


def twice(burst):
    return [
        replace(burst, data=encoded(example.TYPE_2)),
        replace(burst, gps_ns=burst.gps_ns + 30_000_000, data=encoded(example.TYPE_4)),
    ]


def special_subjects(clause_id, folder):
    def claimed(name, class_name, claim, *options):
        file = {"class": class_name, "claims": [{"clause": clause_id, "document": "SC-1", **claim}]}
        (path := folder / f"{name}.yaml").write_text(json.dumps(file))
        return Subject(parse_run_options([f"--evidence={path}", *options]))

    if clause_id == "3.7.3.5.3.1":
        points = (EVIDENCE / "flight-inspection-36.csv").read_text().splitlines()[2:]
        approach = {"glide_path_angle_deg": 3, "threshold_crossing_height_m": 15, "decision_height_m": 30}
        for unit, value in (("v_m", 0.01), ("dbw_m2", -70)):
            rows = [
                f"along_m,cross_m,height_m,field_strength_{unit}",
                *(f"{each.rpartition(',')[0]},{value}" for each in points),
            ]
            (folder / f"{unit}.csv").write_text("\n".join(rows))
            for polarization in ("horizontal", "vertical"):
                data = {"file": f"{unit}.csv", "polarization": polarization, **approach}
                yield claimed(
                    f"{unit}-{polarization}", "FAST D", {"flight_inspection": data}, "--condition=elliptical=yes"
                )
    if clause_id == "B-3.6.8.2.2.8.2":
        table = (EVIDENCE / "desensitization.csv").read_text()
        (folder / "exempt.csv").write_text(f"{table}108.025,107.9,-60\n108.05,107.9,-60\n")
        yield claimed("exempt", "GAEC D", {"bench": {"file": "exempt.csv"}})
    if clause_id == "B-3.6.7.3.4":
        block = replace(example.TYPE_2.gast_d_parameters, y_eig_m=1.0)
        (path := folder / "e-ig.csv").write_text(csv_text(good().blocks(block, example.TYPE_2.authentication).bursts()))
        yield Subject(parse_run_options(["--class=FAST D", f"--recording={path}"]))
