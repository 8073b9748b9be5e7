"""Which of the station's approaches each claim on coverage or on gradients is about."""

import math
from collections.abc import Sequence

from conformance.catalogue.records import Record
from conformance.running.run import Run
from conformance.subjects.equipment.approaches import Approach, distance_m
from conformance.subjects.equipment.description import Position
from conformance.subjects.equipment.published import angle_between
from conformance.subjects.evidence.claim_parts import PlacedClaim
from conformance.subjects.evidence.data import Data
from conformance.subjects.evidence.source import Evidence
from conformance.suite.builders.field_strength import polarization_of

COVERAGE = ("3.7.3.5.3.1", "3.7.3.5.3.2", "3.7.3.5.3.3")
_AUTOLAND, _GRADIENTS = "3.7.3.5.3.2", "B-3.6.7.3.4"
# How near a typed threshold must be to a real one to be taken for it
_SAME_THRESHOLD_M, _SAME_COURSE_DEG = 100, 10
# Only to rank the approaches that a claim may be about
_LIKE_A_DEGREE = {"glide_path_angle_deg": 1, "runway_length_m": 10_000, "distance_m": 1000}

_RunwayEnd = list[Approach]


def approaches_needing_claims(record: Record, run: Run) -> list[Approach]:
    """Empty for other clauses, and where nothing says which approaches the station has."""
    if record.id not in (*COVERAGE, _GRADIENTS):
        return []
    served = run.equipment().approaches
    for_gast_d = [each for each in served if each.may_be_gast_d]
    # Nothing in a FAS block says that it is for autoland, except that it is for GAST D.
    return {_GRADIENTS: for_gast_d, _AUTOLAND: for_gast_d or served}.get(record.id, served)


def approaches_by_claim(record: Record, run: Run) -> list[tuple[Approach, ...] | None]:
    """For each claim on the clause, in order. None is for one that speaks of the clause as a whole."""
    evidence = run.source(Evidence)
    claims = evidence.claims_on(record.id) if evidence else ()
    if evidence is None or not (needed := approaches_needing_claims(record, run)):
        return [None] * len(claims)
    ends: dict[object, _RunwayEnd] = {}
    for approach in run.equipment().approaches:
        ends.setdefault(approach.runway_end, []).append(approach)
    found = [_stated(each, run.equipment().approaches) for each in claims]
    # Data that names no approach goes to those that need it first.
    wanted = [end for end in ends.values() if any(each in needed for each in end)]
    for number, end in _best_fits(claims, found, wanted, run).items():
        found[number] = tuple(end)
    end_of_table: dict[str, object] = {}
    for number, (placed, approaches) in enumerate(zip(claims, found, strict=True)):
        if approaches and (table := _table_of_one_runway_end(placed, evidence)):
            flown = end_of_table.setdefault(table, approaches[0].runway_end)
            found[number] = tuple(each for each in approaches if each.runway_end == flown)
    return found


def _stated(placed: PlacedClaim, served: Sequence[Approach]) -> tuple[Approach, ...] | None:
    claim = placed.claim
    if not (claim.approaches or claim.made_for.approaches):
        return () if claim.data else None
    named = [each for each in served if each.name in claim.approaches or not claim.approaches]
    return tuple(each for each in named if claim.made_for.covers(each) or not claim.made_for.approaches)


def _best_fits(
    claims: Sequence[PlacedClaim], found: Sequence[tuple[Approach, ...] | None], ends: list[_RunwayEnd], run: Run
) -> dict[int, _RunwayEnd]:
    """Each runway end gets the claim that is most like it, and any claims left over join the end nearest to them."""
    kinds = [each.claim.data and polarization_of(each.claim.data, run) for each in claims]
    pairs = sorted(
        (misfit, number, place)
        for number, each in enumerate(claims)
        if each.claim.data and not (each.claim.approaches or each.claim.made_for.approaches)
        for place, end in enumerate(ends)
        if (misfit := _misfit(each.claim.data, end[0])) < math.inf
    )
    taken = {(kinds[number], each.runway_end) for number, named in enumerate(found) for each in named or ()}
    fits: dict[int, _RunwayEnd] = {}
    for _, number, place in pairs:
        if number not in fits and (key := (kinds[number], ends[place][0].runway_end)) not in taken:
            taken.add(key)
            fits[number] = ends[place]
    return {number: ends[place] for _, number, place in reversed(pairs)} | fits


def _misfit(data: Data, approach: Approach) -> float:
    if (typed := data.get("threshold")) and approach.threshold and approach.true_course_deg is not None:
        apart_m = distance_m(Position(*(typed[name] for name in Position._fields)), approach.threshold)
        turned_deg = angle_between(typed["true_course_deg"], approach.true_course_deg)
        return (
            apart_m / _SAME_THRESHOLD_M if apart_m <= _SAME_THRESHOLD_M and turned_deg <= _SAME_COURSE_DEG else math.inf
        )
    pairs = ((data.get(name), getattr(approach, name), scale) for name, scale in _LIKE_A_DEGREE.items())
    return float(sum(abs(typed - real) / scale for typed, real, scale in pairs if None not in (typed, real)))


def _table_of_one_runway_end(placed: PlacedClaim, evidence: Evidence) -> str:
    """The hash of points that are given from a threshold, and so cannot also be those of another."""
    data = placed.claim.data
    path = data.path() if data and data.kind == "flight_inspection" and not data.get("threshold") else None
    return evidence.hash_of(path) if path else ""
