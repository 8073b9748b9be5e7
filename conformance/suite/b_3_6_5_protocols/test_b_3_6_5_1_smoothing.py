"""B-3.6.5.1: the carrier smoothing filter, once it has started."""

import math
from collections.abc import Iterator

from conformance.catalogue.records import Record
from conformance.core.findings import Finding
from conformance.core.protocol import Json
from conformance.core.scopes import Scope, when
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.suite.builders.vectors import Vector, verify
from conformance.suite.oracles import ranges

_TOLERANCE_M = 0.001
_SCOPES = {1: when("type-1"), 11: Scope.of(["FAST D", "GAEC D"]), 101: when("type-101")}


def filter_runs(record: Record, run: Run) -> Iterator[Vector]:
    for message_type, time_constant_s in record.parameters["time_constant_s"].items():
        for interval_s in (0.5, 0.2):
            yield _filter_run(run, message_type, time_constant_s, interval_s)


@clause("B-3.6.5.1", part="filter", cases=filter_runs)
def test_smoothing_filter(record: Record, case: Vector, run: Run) -> Finding:
    return verify(case, run)


def _filter_run(run: Run, message_type: int, time_constant_s: float, interval_s: float) -> Vector:
    """A moving satellite, with noise on the code and a step in it once the filter has settled."""
    settled = round(time_constant_s / interval_s) + 2
    times_s = [n * interval_s for n in range(2 * settled)]
    true_m = [21_500_000 + 640 * time_s - 0.05 * time_s**2 for time_s in times_s]
    code_m = [round(each + math.sin(1.7 * n) + (20 if n > settled + 5 else 0), 3) for n, each in enumerate(true_m)]
    phases_rad = [round((each - true_m[0]) / ranges.l1_wavelength_m(run.catalogue) * math.tau, 4) for each in true_m]
    alphas = [interval_s / time_constant_s] * len(times_s)
    throughout = ranges.smoothed_m(run.catalogue, code_m[0], code_m, phases_rad, alphas)

    def expected_given(answer: Json) -> Json:
        """Carry on from the answer's own value at the end of its start-up, whatever that was."""
        given = answer["smoothed_m"]
        if len(given) != len(code_m):
            return {"smoothed_m": throughout}
        rest = ranges.smoothed_m(run.catalogue, given[settled], code_m[settled:], phases_rad[settled:], alphas)
        return {"smoothed_m": given[:settled] + rest}

    return Vector(
        name=f"type-{message_type}-every-{interval_s}-s",
        scope=_SCOPES[message_type],
        route=f"smooth_pseudo_ranges every {interval_s} s",
        operation="smooth_pseudo_ranges",
        params={
            "message_type": message_type,
            "interval_s": interval_s,
            "pseudo_ranges_m": code_m,
            "carrier_phases_rad": phases_rad,
        },
        expected={"smoothed_m": throughout},
        expected_given=expected_given,
        tolerance=_TOLERANCE_M,
        source=f"the clause's recursion, from the answer's own sample {settled} on",
    )
