"""Faulty evidence: the examples, with one figure or a few samples changed. tests/evidence/test_examples.py runs it."""

import re


def replaced(old, new):
    def change(text):
        assert old in text
        return text.replace(old, new, 1)

    return change


def errors_times(factor):
    """Scales the fourth column of a table of range errors."""
    return lambda text: re.sub(
        r"(?m)^(\d+,\w+,[\d.]+,)([-\d.]+)", lambda row: f"{row[1]}{float(row[2]) * factor:.4f}", text
    )


def claim_added(claim):
    return lambda text: f"{text}  - {claim}\n"


def created(text):
    return lambda _: text


def reading(clause, figure, old, new):
    file = "transmitter-bench.csv" if clause.startswith("B-3.6.2") else "receiver-bench.csv"
    return clause, file, replaced(f"{clause},{figure},{old},", f"{clause},{figure},{new},")


def point_added(along_m, height_m):
    return lambda text: f"{text}{along_m},0,{height_m},-99.1\n"


_SBAS_ERRORS = "time_s,elevation_deg,error_m\n" + "".join(
    f"{n * 600},30,{(-1) ** n * (1 + n % 3 / 2)}\n" for n in range(100)
)
_WILD_POSITION = "time_s,vertical_error_m,sigma_vert_m,lateral_error_m,sigma_lat_m\n0,0.1,0.3,0,0.2\n1,0,0.3,-1.9,0.2\n"

# The clause that fails, a file of examples/evidence, and the change to it
FAULTY_EVIDENCE = [
    ("3.7.3.5.3.1", "flight-inspection-36.csv", point_added(10000, 500)),
    ("3.7.3.5.3.2", "flight-inspection-36.csv", point_added(-2999, 30)),
    ("3.7.3.5.3.3", "flight-inspection-36.csv", point_added(-10, 2.4)),
    reading("B-3.6.2.1", "frequency_error", -0.8, -2.01),
    reading("B-3.6.2.4", "error_vector_magnitude", 2.4, 6.5),
    reading("B-3.6.2.5", "symbol_rate_error", 1, 50.1),
    reading("B-3.6.2.6", "unassigned_slot_power", -117, -104.9),
    ("B-3.6.7.1.1.1", "station-range-errors.csv", errors_times(2.5)),
    ("B-3.6.7.1.1.2", "sbas.csv", created(_SBAS_ERRORS)),
    ("B-3.6.7.1.1.2", "station.yaml", replaced("CD/G1/", "CD/G1G2/")),
    (
        "B-3.6.7.1.1.2",
        "station.yaml",
        claim_added("{clause: B-3.6.7.1.1.2, document: R, range_errors: {file: sbas.csv, reference_receivers: 4}}"),
    ),
    ("B-3.6.7.1.2.2.1.1", "position.csv", created(_WILD_POSITION)),
    (
        "B-3.6.7.1.2.2.1.1",
        "station.yaml",
        claim_added("{clause: B-3.6.7.1.2.2.1.1, part: fault-free, document: R, overbound: {file: position.csv}}"),
    ),
    ("B-3.6.7.3.3.2", "divergence-p-md.csv", replaced("1,2e-4", "1,0.3")),
    ("B-3.6.7.3.3.3", "acceleration-trials.csv", replaced("2.5,1000000,0", "2,1000000,300\n2.5,1000000,0")),
    ("B-3.6.7.3.4", "station.yaml", replaced("latency_s: 1, prior: 1e-4", "latency_s: 1.6, prior: 1e-4")),
    ("B-3.6.8.2.1.1", "receiver-range-errors.csv", errors_times(2.5)),
    reading("B-3.6.8.2.2.1", "highest_frequency", 117.975, 117.95),
    reading("B-3.6.8.2.2.2", "capture_range", 640, 417),
    ("B-3.6.8.2.2.3", "message-failures.csv", replaced("-87,40,20000,9", "-87,40,20000,45")),
    reading("B-3.6.8.2.2.4", "other_slots_level", 17, 14.9),
    ("B-3.6.8.2.2.4.1", "receiver-bench.csv", lambda text: f"{text}B-3.6.8.2.2.4.1,other_slots_level,14.9,dBm\n"),
    ("B-3.6.8.2.2.4.1", "receiver.yaml", replaced("type-101: no", "type-101: yes")),
    (
        "B-3.6.8.2.2.4.1",
        "receiver.yaml",
        claim_added("{clause: B-3.6.8.2.2.4.1, document: R, bench: {file: receiver-bench.csv}}"),
    ),
    reading("B-3.6.8.2.2.5.1", "same_slot_undesired_over_desired", -21, -26.1),
    reading("B-3.6.8.2.2.5.2", "vor_over_desired", -22, -26.1),
    reading("B-3.6.8.2.2.6.1", "vor_over_desired", 9, -0.1),
    reading("B-3.6.8.2.2.6.2", "vdb_over_desired", 48, 42.9),
    reading("B-3.6.8.2.2.6.3", "vor_over_desired", 53, 45.9),
    reading("B-3.6.8.2.2.7", "off_channel_messages", 0, 1),
    ("B-3.6.8.2.2.8.1", "out-of-band.csv", replaced("137,-5", "137,-13.1")),
    ("B-3.6.8.2.2.8.2", "desensitization.csv", replaced("105,11", "105,7.4")),
    ("B-3.6.8.2.2.8.3", "intermodulation.csv", replaced("107.9,-22,107.7,-22", "107.9,-24,107.7,-24.1")),
    ("B-3.6.8.3.2.1", "receiver-range-errors.csv", lambda text: f"{text}99999,G01,45,1.0,0.11\n"),
]

FAILED_ELSEWHERE = {clause for clause, _, _ in FAULTY_EVIDENCE}
