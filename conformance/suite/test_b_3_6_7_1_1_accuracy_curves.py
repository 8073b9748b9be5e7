"""B-3.6.7.1.1 and B-3.6.8.2.1.1: the GAD and AAD curves. A right curve says nothing yet of the real error."""

import itertools
from collections.abc import Iterator

from conformance.catalogue.records import Record
from conformance.running.cases import Finding, Outcome, clause
from conformance.running.run import Run
from conformance.subjects.protocol import Json
from conformance.suite.calculated import calculated
from conformance.suite.vectors import Vector, verify

# Passes an answer rounded to 0.1 mm, and catches a slip in the last digit of any constant.
_TOLERANCE_M = 0.00006
_RECEIVER_COUNTS = (1, 2, 3, 4)
_BESIDE_DEG = 0.1


def ground_curves(record: Record, run: Run) -> Iterator[Vector]:
    for constellation, curves in record.parameters["curves"].items():
        for designator, rows in curves.items():
            joins = [row["up_to_deg"] + offset for row in rows[:-1] for offset in (-_BESIDE_DEG, 0, _BESIDE_DEG)]
            along = [(4, each) for each in sorted([record.parameters["lowest_elevation_deg"], 15, 50, 90, *joins])]
            for receivers, elevation_deg in [*along, *itertools.product(_RECEIVER_COUNTS[:-1], (20, 60))]:
                name = f"{constellation}-gad-{designator}{receivers}-at-{elevation_deg:g}-degrees"
                point = {
                    "constellation": constellation,
                    "designator": designator,
                    "elevation_deg": elevation_deg,
                }
                yield _point(name, "ground_accuracy", point | {"reference_receivers": receivers}, run)


def sbas_curves(record: Record, run: Run) -> Iterator[Vector]:
    for receivers, (designator, elevation_deg) in itertools.product(_RECEIVER_COUNTS, [("A", 5), ("B", 35), ("C", 70)]):
        point = {"constellation": "SBAS", "designator": designator, "elevation_deg": elevation_deg}
        name = f"sbas-gad-{designator}{receivers}-at-{elevation_deg}-degrees"
        yield _point(name, "ground_accuracy", point | {"reference_receivers": receivers}, run)


def airborne_curves(record: Record, run: Run) -> Iterator[Vector]:
    for constellation, curves in record.parameters["curves"].items():
        for designator, elevation_deg in itertools.product(
            curves, (record.parameters["lowest_elevation_deg"], 10, 25, 90)
        ):
            point = {"constellation": constellation, "designator": designator, "elevation_deg": elevation_deg}
            yield _point(
                f"{constellation}-aad-{designator}-at-{elevation_deg:g}-degrees",
                "airborne_accuracy",
                point,
                run,
            )


@clause("B-3.6.7.1.1.1", cases=ground_curves)
@clause("B-3.6.7.1.1.2", cases=sbas_curves)
@clause("B-3.6.8.2.1.1", cases=airborne_curves)
def test_accuracy_curve(record: Record, case: Vector, run: Run) -> Finding:
    finding = verify(case, run)
    if finding.outcome == Outcome.PASS:
        return Finding(Outcome.PARTIAL, "the curve is computed rightly, but no real error was compared with it")
    return finding


def _point(name: str, operation: str, params: Json, run: Run) -> Vector:
    return calculated(
        name.lower(), operation, params, run.catalogue, _TOLERANCE_M, part=params["constellation"].lower()
    )
