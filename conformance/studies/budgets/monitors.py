"""The report of a monitor budget: every size of each fault, against B-3.6.7.3.3.2 and B-3.6.7.3.3.3."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.records import Limit
from conformance.core.yaml_file import Document
from conformance.reporting.plots import Plot
from conformance.studies.budgets.monitors_file import Fault, read_faults
from conformance.studies.input_file import name_of
from conformance.studies.report import Cell, Report, Table, plot, series
from conformance.subjects.evidence.writing import claim
from gbas_ref.analysis.fault_sweep import Sweep, sweep_fault
from gbas_ref.analysis.missed_detection import PmdLimit
from gbas_ref.protocols.projection import Floats

CURVE_CLAUSE = "B-3.6.7.3.3.2"
PRIOR_CLAUSE = "B-3.6.7.3.3.3"

# Past the end, the limits are level and P_md does not rise.
_ERRORS_M = np.arange(1, 3001) / 1000
_SHOWN_M = (0.75, 1.0, 1.6, 2.7)
_LOWEST_PLOTTED = 1e-12
_METHOD = "Noise is normal. A latency includes any wait for the next measurement. Signal deformation is not swept."
_UNSURE = "the limit is missed only under bounding assumptions, so a closer analysis may meet it"


class _Result(NamedTuple):
    """`result` is met, missed, or open where the sweep settles neither."""

    fault: Fault
    clause: str
    figure: str
    value: float
    limit: Limit
    result: str
    reasons: list[str]


def report(file: Document, catalogue: Catalogue, document: str) -> Report:
    curve = PmdLimit(**catalogue[CURVE_CLAUSE].parameters["p_md_limit"])
    faults = read_faults(file, catalogue[CURVE_CLAUSE].parameters["time_to_detect_s"])
    sweeps = {
        fault.part: [sweep_fault(each, fault.monitors, fault.independent, _ERRORS_M) for each in fault.responses]
        for fault in faults
    }
    results = [result for fault in faults for result in _results(fault, sweeps[fault.part], curve, catalogue)]
    rows: list[list[Cell]] = [
        [each.fault.part, each.clause, each.figure, each.value, str(each.limit), each.result] for each in results
    ]
    columns = {"Fault": "", "Clause": "", "Figure": "", "At worst": ".3g", "Limit": "", "Result": ""}
    everything = [each for fault in faults for each in sweeps[fault.part]]
    return Report(
        title=name_of(file, "Ranging source monitors"),
        conclusions=_conclusions(faults, results),
        tables={
            "limits": Table("Limits", columns, rows),
            "sizes": _sizes(everything, curve, np.flatnonzero(np.isin(_ERRORS_M, _SHOWN_M))),
        },
        series={"sweep": _sizes(everything, curve, range(9, len(_ERRORS_M), 10))},
        plots={part: _plot(part, each, curve) for part, each in sweeps.items()},
        assumptions=[_METHOD, *dict.fromkeys(line for fault in faults for line in fault.assumptions)],
        claims=[_claim(each, document) for each in results],
        classes=["FAST D"],
        made_for={"farthest_aircraft_m": file.data["faults"].get("ephemeris", {}).get("distance_m")},
        within_limits=all(each.limit.allows(each.value) for each in results),
    )


def _results(fault: Fault, sweeps: list[Sweep], curve: PmdLimit, catalogue: Catalogue) -> list[_Result]:
    def judged(clause: str, figure: str, unit: str, weights: Floats) -> _Result:
        limit = catalogue[clause].limit(figure, unit)
        values = [float((each.p_md * weights).max()) for each in sweeps]
        missed = [each for each, value in zip(sweeps, values, strict=True) if not limit.allows(value)]
        if fault.independent and not fault.defaults and any(not each.response.is_bound for each in missed):
            return _Result(fault, clause, figure, max(values), limit, "missed", [])
        reasons = [_UNSURE] * bool(missed) + fault.gaps + fault.defaults
        return _Result(fault, clause, figure, max(values), limit, "open" if reasons else "met", reasons)

    results = [judged(CURVE_CLAUSE, "p_md_over_limit", "ratio", (curve.free_below_m <= _ERRORS_M) / curve(_ERRORS_M))]
    if fault.prior_per_landing is not None:
        beyond = catalogue[PRIOR_CLAUSE].parameters["error_m"] <= _ERRORS_M
        results.append(judged(PRIOR_CLAUSE, "risk", "per landing", beyond * fault.prior_per_landing))
    return results


def _claim(found: _Result, document: str) -> dict[str, Any]:
    """A figure beyond its limit would fail the clause, so it is left out where the miss is not sure."""
    fault, is_shown = found.fault, _UNSURE not in found.reasons
    reasons = [f"This is open because {'; '.join(found.reasons)}."] * bool(found.reasons)
    prior = [f"The prior is {fault.prior_per_landing} per landing."] * (found.clause == PRIOR_CLAUSE)
    return claim(
        found.clause,
        part=fault.part,
        document=document,
        figures={found.figure: (found.value, found.limit.unit)} if is_shown else None,
        status="partial" if found.reasons else "met",
        note=" ".join([*reasons, *prior, _METHOD, *fault.assumptions]),
    )


def _conclusions(faults: list[Fault], results: list[_Result]) -> list[str]:
    problems = [
        f"{each.clause} is {each.result} for {each.fault.part}{': ' * bool(each.reasons)}{'; '.join(each.reasons)}."
        for each in results
        if each.result != "met"
    ]
    no_prior = [each.part for each in faults if each.prior_per_landing is None]
    return [
        *(problems or ["Every size of these faults is detected as often as the standard asks."]),
        *(f"{PRIOR_CLAUSE} is not assessed for {part}: it needs prior_per_landing." for part in no_prior),
        "Signal deformation needs evidence of its own.",
    ]


def _sizes(sweeps: list[Sweep], curve: PmdLimit, places: Iterable[int]) -> Table:
    limits, places = curve(_ERRORS_M), list(places)
    rows: list[list[Cell]] = [
        [fault.shape, float(sizes[at]) or None, fault.unit, *(float(each[at]) for each in (_ERRORS_M, p_md, limits))]
        for fault, p_md, sizes in sweeps
        for at in places
    ]
    columns = {"Fault": "", "Size": ".4g", "Unit": "", "Range error (m)": ".2f", "P_md": ".2g", "Table B-76A": ".2g"}
    return Table("The fault that is hardest to detect, for each range error", columns, rows)


def _plot(part: str, sweeps: list[Sweep], curve: PmdLimit) -> Plot:
    def line(label: str, p_md: Floats, style: str = "line") -> Plot:
        shown = np.flatnonzero(p_md >= _LOWEST_PLOTTED)[::5]
        return series(label, _ERRORS_M[shown].tolist(), p_md[shown].tolist(), style)

    lines = [line(each.response.shape, each.p_md) for each in sweeps]
    limit = line("Table B-76A", curve(_ERRORS_M), "limit")
    return plot(f"Missed detection: {part}", "Range error (m)", "P_md at worst", *lines, limit, log=True)
