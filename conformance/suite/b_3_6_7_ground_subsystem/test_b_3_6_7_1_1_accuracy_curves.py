"""B-3.6.7.1.1 and B-3.6.8.2.1.1: the GAD and AAD curves. A right curve says nothing yet of the real error."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from conformance.catalogue.records import Record
from conformance.core.findings import Finding, Outcome
from conformance.core.protocol import Json
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.suite.builders.calculated import CALCULATIONS, calculated
from conformance.suite.builders.vectors import Vector, verify

# Passes an answer rounded to 0.1 mm, and catches a slip in the last digit of any constant.
_TOLERANCE_M = 0.00006
_RECEIVER_COUNTS = (1, 2, 3, 4)
_BESIDE_DEG = 0.1
_PLOTTED_DEG = [5, 7, 10, 13, 16, 20, 25, 30, 35, 35.1, 42, 50, 60, 75, 90]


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
        message = "the curve is computed rightly, but no real error was compared with it"
        return replace(finding, outcome=Outcome.PARTIAL, message=message)
    return finding


def _point(name: str, operation: str, params: Json, run: Run) -> Vector:
    vector = calculated(
        name.lower(), operation, params, run.catalogue, _TOLERANCE_M, part=params["constellation"].lower()
    )
    plotted = params["constellation"] != "SBAS" and params.get("reference_receivers", 4) == 4
    return replace(vector, plot=partial(_plot, vector, run)) if plotted else vector


def _plot(vector: Vector, run: Run, answer: Json) -> Json:
    params, calculate = vector.params, CALCULATIONS[vector.operation]
    kind, receivers = ("GAD", ", with 4 reference receivers") if "reference_receivers" in params else ("AAD", "")
    curve_m = [calculate(run.catalogue, **params | {"elevation_deg": each})["rms_m"] for each in _PLOTTED_DEG]
    return {
        "title": f"{kind} curves for {params['constellation']}{receivers}",
        "x_label": "Elevation (°)",
        "y_label": "RMS error (m)",
        "series": [
            {
                "label": f"{kind} {params['designator']}",
                "style": "limit",
                "x": _PLOTTED_DEG,
                "y": [round(y, 4) for y in curve_m],
            },
            {"label": "the subject", "style": "points", "x": [params["elevation_deg"]], "y": [answer["rms_m"]]},
        ],
    }
