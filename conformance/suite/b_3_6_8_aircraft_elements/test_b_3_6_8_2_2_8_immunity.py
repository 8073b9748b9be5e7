"""B-3.6.8.2.2.8: the strongest interference that a receiver stood on the bench, against the standard's levels."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from conformance.catalogue.records import Record
from conformance.core.findings import Finding, Outcome
from conformance.core.protocol import Json
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.subjects.evidence.data import Columns
from conformance.suite.builders.claims import ClaimCase, as_claimed, claims_with, listed, series
from gbas_ref.analysis.coverage import Mask
from gbas_ref.analysis.immunity import far_intermodulation_db, level_dbm

_DESENSITIZATION = "B-3.6.8.2.2.8.2"
_SAME_MHZ = 0.001
_DIGITS = 6

_Levels = Sequence[Sequence[float]]


@dataclass(frozen=True)
class _Trial:
    """`shows` names the points of the standard at which it was made."""

    line: int
    frequency_mhz: float
    stood_db: float
    needed_db: float
    shows: frozenset[str]

    @property
    def margin_db(self) -> float:
        return round(self.stood_db - self.needed_db, _DIGITS)


@clause("B-3.6.8.2.2.8.1", cases=claims_with("bench"))
def test_bench_out_of_band(record: Record, case: ClaimCase, run: Run) -> Finding:
    table = case.data.columns(["frequency_mhz", "level_dbm"])
    curves = {"below the band": record.parameters["below_band"], "above the band": record.parameters["above_band"]}
    return _against_curves(case, table, curves, dict.fromkeys(curves, np.ones(len(table.lines), dtype=bool)))


@clause("B-3.6.8.2.2.8.2", cases=claims_with("bench"))
def test_bench_desensitization(record: Record, case: ClaimCase, run: Run) -> Finding:
    table, exempt = case.data.columns(["frequency_mhz", "level_dbm", "vdb_mhz"]), record.parameters["exempt"]
    vdb_mhz, tables = table["vdb_mhz"].round(_DIGITS), record.parameters["fm_levels"]
    excused = (table["frequency_mhz"] > exempt["fm_above_mhz"]) & np.isin(vdb_mhz, exempt["vdb_mhz"])
    curves = {f"in Table {name}": each["levels"] for name, each in tables.items()}
    rows = [~excused & (each["vdb_mhz"][0] <= vdb_mhz) & (vdb_mhz <= each["vdb_mhz"][1]) for each in tables.values()]
    return _against_curves(case, table, curves, dict(zip(curves, rows, strict=True)))


@clause("B-3.6.8.2.2.8.3", cases=claims_with("bench"))
def test_bench_intermodulation(record: Record, case: ClaimCase, run: Run) -> Finding:
    table, numbers = case.data.columns(["f1_mhz", "n1_dbm", "f2_mhz", "n2_dbm"]), record.parameters
    table.require(table["f1_mhz"] > table["f2_mhz"], "f1_mhz is the signal nearer to the VDB band, so above f2_mhz")
    near_mhz, top_mhz = numbers["near_band_mhz"]
    near, far = f"f1 of {near_mhz:g} to {top_mhz:g} MHz", f"f1 below {near_mhz:g} MHz"
    trials = []
    for line, f1_mhz, n1_dbm, f2_mhz, n2_dbm in zip(table.lines, *table.values.values(), strict=True):
        vdb_mhz = round(2 * f1_mhz - f2_mhz, _DIGITS)
        levels = _fm_levels(run, vdb_mhz)
        if levels is None or vdb_mhz < numbers["edge_mhz"] or f1_mhz > top_mhz or f2_mhz < levels[0][0]:
            continue
        most_n1_dbm, most_n2_dbm = level_dbm(levels, f1_mhz), level_dbm(levels, f2_mhz)
        needed_db = min(_intermodulation_db(numbers, f1_mhz), 2 * most_n1_dbm + most_n2_dbm)
        # Power above the desensitization level earns nothing, and a receiver that it upsets has broken no rule.
        counted_db = 2 * min(n1_dbm, most_n1_dbm) + min(n2_dbm, most_n2_dbm)
        trial = _Trial(line, f1_mhz, counted_db, needed_db, frozenset([near if f1_mhz >= near_mhz else far]))
        if trial.margin_db >= 0 or (n1_dbm <= most_n1_dbm and n2_dbm <= most_n2_dbm):
            trials.append(trial)
    needed = series("needed", "points", [each.frequency_mhz for each in trials], [each.needed_db for each in trials])
    return as_claimed(case, _judged(case, table, trials, [near, far], "2 N1 + N2 (dBm)", [needed]))


def _fm_levels(run: Run, vdb_mhz: float) -> _Levels | None:
    tables = run.catalogue[_DESENSITIZATION].parameters["fm_levels"].values()
    return next((each["levels"] for each in tables if each["vdb_mhz"][0] <= vdb_mhz <= each["vdb_mhz"][1]), None)


def _intermodulation_db(numbers: Mapping[str, float], f1_mhz: float) -> float:
    if f1_mhz >= np.min(numbers["near_band_mhz"]):
        return -numbers["near_constant_db"]
    return far_intermodulation_db(
        numbers["edge_mhz"] - f1_mhz, numbers["far_constant_db"], numbers["reference_offset_mhz"]
    )


def _against_curves(
    case: ClaimCase, table: Columns, curves: Mapping[str, _Levels], rows: Mapping[str, Mask]
) -> Finding:
    trials = [trial for name, levels in curves.items() for trial in _trials(table, rows[name], name, levels)]
    points = [_point(name, frequency_mhz) for name, levels in curves.items() for frequency_mhz, _ in levels]
    limits = [series(f"needed {name}", "limit", *zip(*levels, strict=True)) for name, levels in curves.items()]
    return as_claimed(case, _judged(case, table, trials, points, "Level (dBm)", limits))


def _trials(table: Columns, rows: Mask, name: str, levels: _Levels) -> Iterator[_Trial]:
    for line, frequency_mhz, stood_dbm in zip(
        table.lines[rows], table["frequency_mhz"][rows], table["level_dbm"][rows], strict=True
    ):
        if levels[0][0] <= frequency_mhz <= levels[-1][0]:
            shows = frozenset(_point(name, at_mhz) for at_mhz, _ in levels if abs(at_mhz - frequency_mhz) <= _SAME_MHZ)
            yield _Trial(line, frequency_mhz, stood_dbm, level_dbm(levels, frequency_mhz), shows)


def _point(curve: str, frequency_mhz: float) -> str:
    return f"{frequency_mhz:g} MHz {curve}"


def _judged(
    case: ClaimCase, table: Columns, trials: Sequence[_Trial], points: Sequence[str], y_label: str, limits: list[Json]
) -> Finding:
    if not trials:
        return Finding(Outcome.NOT_TESTED, f"no row of {table.path} is at a frequency that this clause covers")
    record, worst = case.placed.record, min(trials, key=lambda trial: trial.margin_db)
    stood = series("stood", "points", [each.frequency_mhz for each in trials], [each.stood_db for each in trials])
    plot = {"title": f"{record.title} ({case.name})", "x_label": "Frequency (MHz)", "y_label": y_label}
    details = {"plot": plot | {"series": [stood, *limits]}}
    message = (
        f"the least margin is {worst.margin_db:.3g} dB, at {worst.frequency_mhz:g} MHz, where the receiver stood "
        f"{worst.stood_db:.5g} dBm and must stand {worst.needed_db:.5g} dBm ({table.path}:{worst.line})"
    )
    if not record.limit("margin", "dB").allows(worst.margin_db):
        return Finding(Outcome.FAIL, message, details)
    shown = {point for trial in trials for point in trial.shows}
    if lacking := [point for point in points if point not in shown]:
        return Finding(Outcome.PARTIAL, f"nothing was measured at {listed(lacking)}", details)
    return Finding(Outcome.DECLARED, message, details)
