"""Which term is wrong in a protection level, from the pattern of the errors over many inputs.

A term that the inputs can switch off is to blame where the levels are right without it and wrong with it alone. Any
other is scaled a little in the plain calculation, and is to blame where the errors are in proportion to what that
does. Variances add, so the comparison is of squares.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from conformance.adapter import NotOffered, Rejected
from conformance.core.causes import Cause, Diagnosis
from conformance.core.findings import Finding
from conformance.core.protocol import Json, SubjectError
from conformance.running.run import Run
from conformance.suite.builders.comparison import differences
from conformance.suite.builders.samples import changed
from conformance.suite.builders.vectors import Vector, differences_in
from conformance.suite.oracles import solutions

_TROPOSPHERE, _IONOSPHERE, _PROJECTION = "B-3.6.5.3.2", "B-3.6.5.4", "B-3.6.5.5.1.1.2"
_SHOWN_DIRECTLY_BY = {_TROPOSPHERE: "tropospheric_uncertainty", _IONOSPHERE: "ionospheric_uncertainty"}
# The inputs that each of these terms vanishes with
_SWITCHES = {
    "σ_tropo": ("station", ["refractivity_uncertainty"]),
    "σ_iono": ("station", ["sigma_vert_iono_gradient_m_per_m", "sigma_vert_iono_gradient_d_m_per_m"]),
    "B": ("sources", ["b_values_m"]),
}
_NUDGE = 1.02
# A slip in a sigma is seldom a plain factor, and one in K always is.
_LEAST_EXPLAINED, _LEAST_EXPLAINED_BY_K = 0.9, 0.999


class _Clauses(NamedTuple):
    larger: str
    h0: str
    h1: str
    k: str


_LEVELS = {
    "protection_levels": _Clauses("B-3.6.5.5.1", "B-3.6.5.5.1.1.1", "B-3.6.5.5.1.2", "B-3.6.5.5.1.3"),
    "horizontal_protection_level": _Clauses("B-3.6.5.5.2", "B-3.6.5.5.2.1", "B-3.6.5.5.2.2", "B-3.6.5.5.2.3"),
}
_VARIANCES = (_TROPOSPHERE, _IONOSPHERE, _PROJECTION)
SEEN_THROUGH = {
    "projection_matrix": _VARIANCES[:2],
    "protection_levels": (*_VARIANCES, _LEVELS["protection_levels"].k),
    "horizontal_protection_level": _VARIANCES,
    "ephemeris_bounds": (*_VARIANCES, _LEVELS["protection_levels"].k, _LEVELS["protection_levels"].h0),
    "horizontal_ephemeris_bound": (*_VARIANCES, _LEVELS["horizontal_protection_level"].h0),
}


@dataclass(frozen=True)
class TermDiagnoser:
    """`probes` gives the records' own cases of an operation, in each of which one term is the largest."""

    run: Run
    probes: Callable[[str], Iterator[Vector]]

    def __call__(self, vector: Vector, clause_id: str, finding: Finding) -> Finding:
        causes: list[Cause] = []
        seen_through = SEEN_THROUGH[vector.operation]
        if vector.operation in _LEVELS and not finding.refusal:
            clauses = _LEVELS[vector.operation]
            causes = _by_hypothesis(vector, finding.details["actual"], clauses, clause_id)
            if all(cause.clause != clauses.larger for cause in causes):
                terms = self.run.shared((TermDiagnoser, vector.operation), lambda: self._wrong_terms(vector.operation))
                causes = [self._cause(vector.operation, term) for term in terms] or causes
                if clause_id == clauses.h1 and "B" in terms:
                    seen_through = ()
        return replace(finding, diagnosis=Diagnosis(causes, seen_through))

    def _wrong_terms(self, operation: str) -> list[str]:
        answered = list(self._answered(operation))
        if all(found.absent for each in answered for found in differences_in(*each)):
            return []
        rows = [row for each in answered for row in _rows(self.run, *each)]
        errors = np.array([row.error for row in rows])
        explained = {term: _explained(errors, rows, term) for term in rows[0].effects}
        if explained.pop("K") >= _LEAST_EXPLAINED_BY_K:
            return ["K"]
        probes = [probe for probe, _ in answered]
        if self._is_right_with(probes) and (
            terms := [each for each in _SWITCHES if not self._is_right_with(probes, each)]
        ):
            return terms
        term = max(explained, key=explained.__getitem__)
        return [term] if explained[term] >= _LEAST_EXPLAINED else []

    def _is_right_with(self, probes: Sequence[Vector], only: str = "") -> bool:
        for probe in probes:
            params = probe.params
            for group, names in (switch for term, switch in _SWITCHES.items() if term != only):
                params = _scaled(params, group, names, 0)
            try:
                answer = self.run.call(probe.operation, params)
            except (NotOffered, Rejected, SubjectError):
                return False
            expected = _calculated(self.run, probe.operation, params, answer)
            if not all(each.absent for each in differences(answer, expected, probe.tolerance)):
                return False
        return True

    def _cause(self, operation: str, term: str) -> Cause:
        clauses = _LEVELS[operation]
        defining = {"σ_tropo": _TROPOSPHERE, "σ_iono": _IONOSPHERE, "σ_pr_air": _PROJECTION}
        clause_id = (defining | {"K": clauses.k, "B": clauses.h1}).get(term)
        if clause_id is None or self.run.offers(_SHOWN_DIRECTLY_BY.get(clause_id, "")):
            # Where the term is right on its own, the fault is in the sum that takes it in.
            clause_id = clauses.h0
        return Cause(clause_id, f"the error in {operation} varies with its {term} term")

    def _answered(self, operation: str) -> Iterator[tuple[Vector, Json]]:
        """These are requests that a whole run makes anyway."""
        for probe in self.probes(operation):
            try:
                yield probe, self.run.call(operation, probe.params)
            except (NotOffered, Rejected, SubjectError):
                continue


class _Row(NamedTuple):
    """One level of one answer. A term may be wrong by another factor in each of its `groups`."""

    error: float
    effects: dict[str, float]
    groups: dict[str, tuple[object, ...]]


def _calculated(run: Run, operation: str, params: Json, answer: Json) -> Json:
    calculate = solutions.CALCULATIONS[operation]
    return solutions.allowing_for(answer, params, lambda each: calculate(run.catalogue, **each))


def _rows(run: Run, vector: Vector, answer: Json) -> Iterator[_Row]:
    def calculated(params: Json) -> Json:
        return _calculated(run, vector.operation, params, answer)

    params = vector.params
    expected, nudged = calculated(params), {term: calculated(each) for term, each in _nudged(params).items()}
    receivers = max(len(each["b_values_m"]) - each["b_values_m"].count(None) for each in params["sources"])
    for name in (name for name in ("vpl", "lpl", "hpl") if f"{name}_m" in expected):
        key, faulted = f"{name}_m", expected[f"{name}_h1_m"] > expected[f"{name}_h0_m"]
        effects = {term: (each[key] / expected[key]) ** 2 - 1 for term, each in nudged.items()}
        unbiased = calculated(_scaled(params, *_SWITCHES["B"], 0))
        effects["K"] = unbiased[f"{name}_h1_m"] / expected[key] if faulted else 1.0
        groups = dict.fromkeys(effects, (params["service_type"] == "D",)) | {"K": (faulted, receivers)}
        yield _Row((answer[key] / expected[key]) ** 2 - 1, effects, dict(groups))


def _nudged(params: Json) -> dict[str, Json]:
    nudged = {
        "σ_tropo": _scaled(params, *_SWITCHES["σ_tropo"]),
        "σ_iono": _scaled(params, *_SWITCHES["σ_iono"]),
        "σ_pr_gnd": _scaled(params, "sources", ["sigma_pr_gnd_m", "sigma_pr_gnd_d_m"]),
    }
    # Multipath is the same in every request, so a little more of it is put into σ_receiver.
    more = {
        f"sources.{index}.sigma_receiver_m": float(
            np.hypot(each["sigma_receiver_m"], 0.1 * np.exp(-each["elevation_deg"] / 20))
        )
        for index, each in enumerate(params["sources"])
    }
    nudged["σ_pr_air"] = changed(params, more)
    if "glide_path_angle_deg" in params:
        nudged["glide path"] = params | {"glide_path_angle_deg": params["glide_path_angle_deg"] * _NUDGE}
    return nudged


def _scaled(params: Json, group: str, names: Sequence[str], factor: float = _NUDGE) -> Json:
    def times(value: object) -> object:
        return list(map(times, value)) if isinstance(value, list) else value and (factor and factor * float(str(value)))

    def scaled(values: Json) -> Json:
        return values | {name: times(values[name]) for name in names if name in values}

    return params | {group: list(map(scaled, params[group])) if group == "sources" else scaled(params[group])}


def _explained(errors: solutions.Matrix, rows: Sequence[_Row], term: str) -> float:
    """The share of the errors' sum of squares."""
    groups = dict.fromkeys(row.groups[term] for row in rows)
    columns = np.array([[row.effects[term] * (row.groups[term] == group) for group in groups] for row in rows])
    left = errors - columns @ np.linalg.lstsq(columns, errors, rcond=None)[0]
    return float(1 - left @ left / max(errors @ errors, 1e-30))


def _by_hypothesis(vector: Vector, answer: Json, clauses: _Clauses, clause_id: str) -> list[Cause]:
    """For an answer that reports H0 and H1 apart. The cases of K are the only ones with some rows of its table."""
    wrong = {each.name for each in differences_in(vector, answer) if not each.absent}
    parts = {name for name in vector.expected or () if name.endswith(("_h0_m", "_h1_m"))}
    if not parts <= answer.keys() or any(name.endswith("_h0_m") for name in wrong):
        return []
    if wrong & parts:
        return [] if clause_id == clauses.k else [Cause(clauses.h1, f"{vector.operation} has the wrong H1 levels")]
    return [Cause(clauses.larger, f"{vector.operation} is not the larger of H0 and H1")]
