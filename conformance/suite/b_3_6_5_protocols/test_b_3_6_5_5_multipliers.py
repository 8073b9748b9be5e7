"""B-3.6.5.5.1.3: the K multipliers, asked for directly or seen through the protection levels."""

from collections.abc import Iterator

from conformance.catalogue.records import Record
from conformance.core.findings import Finding
from conformance.core.scopes import EVERYWHERE, when
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.suite.builders.calculated import calculated
from conformance.suite.builders.listed_cases import diagnosed
from conformance.suite.builders.samples import changed
from conformance.suite.builders.vectors import Vector, verify

_TOLERANCE = 0.0001
_TOLERANCE_M = 0.001
_RECEIVER_SLOTS = 4


def table_rows(record: Record, run: Run) -> Iterator[Vector]:
    for receivers in record.parameters["k_ffmd"]:
        yield Vector(
            name=f"{receivers}-reference-receivers",
            scope=when("type-101") if receivers == 1 else EVERYWHERE,
            operation="k_multipliers",
            params={"reference_receivers": receivers},
            expected={
                "k_ffmd": record.parameters["k_ffmd"][receivers],
                "k_md": record.parameters["k_md"].get(receivers),
            },
            tolerance=_TOLERANCE,
            source="Table B-67",
        )


@clause("B-3.6.5.5.1.3", cases=table_rows)
def test_k_multipliers(record: Record, case: Vector, run: Run) -> Finding:
    return verify(case, run)


def levels_that_magnify_k(record: Record, run: Run) -> Iterator[Vector]:
    """With σ_vert above 2 m, a slip in K's last digit moves VPL by more than the tolerance."""
    large = {f"sources.*.sigma_pr_gnd{kind}_m": 2.0 for kind in ("", "_d", "_30")}
    for service_type in "ABCD":
        variants = {
            "k-ffmd-by-the-largest-count": {
                "sources.*.b_values_m": _b_values(2, 0),
                "sources.3.b_values_m": _b_values(4, 0),
            }
        }
        for receivers in record.parameters["k_ffmd"]:
            if receivers > 1 or service_type == "A":
                variants[f"k-ffmd-{receivers}-receivers"] = {"sources.*.b_values_m": _b_values(receivers, 0)}
        for receivers in record.parameters["k_md"]:
            # B values of the sign of each source's vertical coefficient add up, so H1 is the larger.
            faulted = {f"sources.{index}.b_values_m": _b_values(receivers, -6.3) for index in (2, 4, 6)}
            variants[f"k-md-{receivers}-receivers"] = {
                "sources.*.b_values_m": _b_values(receivers, 6.3),
                **faulted,
            }
        for name, changes in variants.items():
            params = changed(run.catalogue.samples["approach"], {"service_type": service_type, **large, **changes})
            vector = calculated(
                f"{name}-gast-{service_type.lower()}",
                "protection_levels",
                params,
                run.catalogue,
                _TOLERANCE_M,
            )
            yield diagnosed(vector, run)


@clause("B-3.6.5.5.1.3", cases=levels_that_magnify_k)
def test_k_multipliers_in_protection_levels(record: Record, case: Vector, run: Run) -> Finding:
    return verify(case, run, record)


def _b_values(receivers: int, first_m: float) -> list[float | None]:
    if receivers == 1:
        return []
    others_m = [round(-first_m / (receivers - 1), 2)] * (receivers - 1)
    return [first_m, *others_m, *[None] * (_RECEIVER_SLOTS - receivers)]
