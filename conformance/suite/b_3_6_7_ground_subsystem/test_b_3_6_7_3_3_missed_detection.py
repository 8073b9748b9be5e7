"""B-3.6.7.3.3.2, B-3.6.7.3.3.3 and B-3.6.7.3.4: monitors that an evidence file describes, against the P_md limits."""

from dataclasses import replace

import numpy as np

from conformance.catalogue.records import Record
from conformance.core.findings import Finding, Outcome
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.subjects.equipment.approaches import Approach
from conformance.suite.builders.claims import ClaimCase, as_claimed, at_each_approach, claims_with
from conformance.suite.builders.monitors import Demand, read_monitor
from gbas_ref.analysis.missed_detection import Monitor, PmdLimit, sizes_to_judge, unseen_growth_m
from gbas_ref.analysis.wedge import WedgeModel, critical_gradient_mm_km

# Beyond the last point of the monitor and of the limit, neither changes for the worse.
_BEYOND_M = 1.0
_NEAREST_THRESHOLD_M = 1
_FAULT_WITH_STEPS = "acceleration"


@clause("B-3.6.7.3.3.2", cases=claims_with("monitor"))
def test_monitor_against_the_curve(record: Record, case: ClaimCase, run: Run) -> Finding:
    monitor, growth_m = read_monitor(case.data, "error_m", may_extend=True), _growth_m(record, case)
    limit = PmdLimit(**record.parameters["p_md_limit"])
    last_m = max(limit.floor_from_m, monitor.points[-1] + growth_m) + _BEYOND_M
    demand = Demand(
        title=_title(case, "P_md against Table B-76A"),
        quantity="an error",
        unit="m",
        sizes=sizes_to_judge(monitor, limit.free_below_m, last_m, growth_m, [limit.floor_from_m]),
        limit=limit,
        allows=lambda point: record.limit("p_md_over_limit", "ratio").allows(point.ratio),
    )
    return _with_latency(record, case, demand, monitor)


@clause("B-3.6.7.3.3.3", cases=claims_with("monitor"))
def test_monitor_with_its_prior(record: Record, case: ClaimCase, run: Run) -> Finding:
    monitor, growth_m = read_monitor(case.data, "error_m", may_extend=True), _growth_m(record, case)
    prior, risk, error_m = (
        case.data["prior_per_landing"],
        record.limit("risk", "per landing"),
        record.parameters["error_m"],
    )
    demand = Demand(
        title=_title(case, f"P_md against {risk.value:g} over a prior of {prior:g}"),
        quantity="an error",
        unit="m",
        sizes=sizes_to_judge(monitor, error_m, max(error_m, monitor.points[-1] + growth_m) + _BEYOND_M, growth_m),
        limit=lambda sizes: np.full_like(sizes, risk.value / prior),
        allows=lambda point: risk.allows(_risk(point.p_md, prior)),
    )
    return _with_latency(record, case, demand, monitor)


@clause("B-3.6.7.3.4", cases=claims_with("gradient_monitor", all_needed=True))
def test_gradient_monitor(record: Record, case: ClaimCase, run: Run) -> Finding:
    def judge(approach: Approach | None) -> Finding:
        real_m = approach.distance_m if approach else None
        distance_m = case.data["distance_m"] if real_m is None else max(round(real_m), _NEAREST_THRESHOLD_M)
        return _gradients_at(distance_m, record, case, run)

    return as_claimed(case, at_each_approach(case, judge))


def _gradients_at(distance_m: float, record: Record, case: ClaimCase, run: Run) -> Finding:
    data, time_to_flag = case.data, record.limit("time_to_flag", "s")
    # A monitor on the carrier's phase can be blind again at a steeper gradient, so no table is extended.
    monitor = read_monitor(data, "gradient_mm_km", may_extend=False)
    wedge = WedgeModel(**run.catalogue["D-7.5.6.1.7"].parameters["wedge"])
    critical = critical_gradient_mm_km(record.parameters["delay_over_distance_m"], distance_m)
    steepest = max(wedge.steepest_mm_km, data.get("steepest_mm_km", 0))
    if not time_to_flag.allows(data["latency_s"]):
        return Finding(Outcome.FAIL, f"the latency is {data['latency_s']:g} s, should be {time_to_flag}")
    if critical > steepest:
        message = f"at {distance_m:g} m only gradients above {critical:.4g} mm/km matter"
        remark = f"This holds only where no gradient exceeds {steepest:g} mm/km; the monitor itself was not judged."
        return Finding(Outcome.DECLARED, f"{message}, and the threat model has none", {}, [remark])
    risk, prior = record.limit("undetected_gradient_risk", "probability"), data["prior"]
    demand = Demand(
        title=f"Gradient P_md for a threshold at {distance_m:g} m, with a prior of {prior:g} ({case.name})",
        quantity="a gradient",
        unit="mm/km",
        sizes=sizes_to_judge(monitor, critical, steepest, 0),
        limit=lambda sizes: np.full_like(sizes, risk.value / prior),
        allows=lambda point: risk.allows(_risk(point.p_md, prior)),
    )
    finding = demand.judge(monitor)
    threat = f"the gradients that matter are from {critical:.4g} to {steepest:g} mm/km"
    if steepest == wedge.steepest_mm_km:
        threat += (
            f", in wedges up to {wedge.widest_km_at(critical):.0f} km wide and {wedge.fastest_m_s_at(critical):g} m/s"
        )
    return replace(finding, message=f"{finding.message}; at {distance_m:g} m {threat}")


def _risk(p_md: float, prior: float) -> float:
    """Rounded, so that 1e-4 times 1e-5 is neither above nor below 1e-9."""
    return float(f"{p_md * prior:.12g}")


def _growth_m(record: Record, case: ClaimCase) -> float:
    """A quick monitor gets no credit, because the ramp may be as slow as any (concept paper C.2.3)."""
    ramp_m_s = case.data.get("fastest_ramp_m_s", 0)
    return max(0.0, unseen_growth_m(ramp_m_s, case.data["latency_s"], record.parameters["time_to_detect_s"]))


def _with_latency(record: Record, case: ClaimCase, demand: Demand, monitor: Monitor) -> Finding:
    finding = demand.judge(monitor, _growth_m(record, case))
    latency_s, allowed_s = case.data["latency_s"], record.parameters["time_to_detect_s"]
    if latency_s <= allowed_s:
        return as_claimed(case, finding)
    outcome = Outcome.FAIL if finding.outcome == Outcome.FAIL else Outcome.PARTIAL
    if case.data.get("fastest_ramp_m_s") is None:
        effect = "a fast enough ramp would be missed, so give fastest_ramp_m_s"
    elif case.placed.part.name == _FAULT_WITH_STEPS:
        effect = f"no step can be reported within {allowed_s:g} s, so that needs a claim of its own"
    else:
        outcome, effect = finding.outcome, f"the fastest ramp grows by {_growth_m(record, case):.3g} m unseen"
    message = f"{finding.message}; with a latency of {latency_s:g} s, {effect}"
    return as_claimed(case, replace(finding, outcome=outcome, message=message))


def _title(case: ClaimCase, subject: str) -> str:
    return f"{subject}: {case.placed.part.name} ({case.name})"
