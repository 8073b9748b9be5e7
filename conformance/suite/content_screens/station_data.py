"""Type 2's integrity parameters, data that moves or alternates, and a station that is never in service."""

import math
from collections.abc import Iterator

from conformance.core.findings import counted
from conformance.messages.values import Type2
from conformance.subjects.content.changes import Change
from conformance.subjects.content.fields import IDENTITY, REFERENCE_POINT
from conformance.suite.content_screens.screening import Observation, Screened, doubt, remark

_TYPE_2, _FAS_BLOCK, _TROPOSPHERE = "B-3.6.4.3", "B-3.6.4.5.1", "B-3.6.7.2.3.1"
_GRADIENT, _GRADIENT_D, _MULTIPLIERS = "B-3.6.7.2.3.5.1", "B-3.6.7.2.3.5.2", "B-3.6.7.2.3.8.2"
_GCID_CLAUSES = {"B-3.6.7.2.3.2.1": ("FAST A", "FAST B", "FAST C"), "B-3.6.7.2.3.2.2": ("FAST D",)}
_CHANGES_IN_A_REMARK = 3


def screen_integrity_parameters(screened: Screened) -> Iterator[Observation]:
    for seen in screened.broadcast.station.type_2:
        for clause_id, name, text in _unsafe_parameters(screened, seen.item):
            yield doubt(clause_id, name, f"In Type 2, {text} ({seen.occurrences}).")


def _unsafe_parameters(screened: Screened, message: Type2) -> Iterator[tuple[str, str, str]]:
    first = message.additional_block_1
    third = message.gast_d_parameters if screened.is_judged_as("FAST D") else None
    gradients = [(_GRADIENT, "", message.sigma_vert_iono_gradient_m_per_m)]
    gradients += [(_GRADIENT_D, "_D", third.sigma_vert_iono_gradient_d_m_per_m)] if third else []
    for clause_id, suffix, value in gradients:
        if (value_mm_km := round(value * 1e6, 3)) < (least := screened.assumed(_GRADIENT)["least_mm_per_km"]):
            text = f"σ_vert_iono_gradient{suffix} is {value_mm_km:g} mm/km, below the {least:g} mm/km of a quiet sky"
            yield clause_id, "gradient-sigma-too-small", text
    for field, (low, high) in screened.assumed(_TROPOSPHERE).items():
        if not low <= (value := getattr(message, field)) <= high:
            yield _TROPOSPHERE, f"troposphere:{field}", f"{field} is {value}, outside {low} to {high}"
    positions = first is not None and first.reference_station_data_selector is not None
    corrected = {name for counts in screened.broadcast.corrections.most_valid.values() for name in counts}
    for constellation in sorted(corrected - {"SBAS"}):
        for block, use in ((first, ""), (first if positions else None, "pos_"), (third, "d_")):
            field, least = f"k_md_e_{use}{constellation.lower()}", screened.assumed(_MULTIPLIERS)["least_multiplier"]
            if block and (value := getattr(block, field)) < least:
                text = (
                    f"{field} is {value:g}, below {least:g}, so the bound on {constellation} ephemeris errors is void"
                )
                yield _MULTIPLIERS, f"multiplier-too-small:{field}", text


def screen_changes(screened: Screened) -> Iterator[Observation]:
    changes = screened.content.changes
    for move in changes.moves.values():
        east_m, north_m, up_m = move.before.offset_m(move.after)
        distances = f"{math.hypot(east_m, north_m):.2f} m horizontally and {up_m:+.2f} m in height"
        text = f"moves by {distances} while in service, at {move.place}"
        if move.field == REFERENCE_POINT:
            yield doubt("B-3.6.7.2.3.3", "reference-point-moves", f"The reference point {text}.")
        else:
            name = f"fas-point-moves:{move.selector}"
            yield doubt("B-3.6.7.2.4.1", name, f"The {move.field} of {_holder(move)} {text}.")
    for (selector, field), change in changes.alternations.items():
        if field != IDENTITY:
            text = f"In {_holder(change)}, the {field} keeps changing, as from {change.before} to {change.after}"
            name = "type-2-alternates" if selector is None else f"fas-data-alternates:{selector}"
            yield doubt(_TYPE_2 if selector is None else _FAS_BLOCK, name, f"{text} at {change.place}.")
    if (unkept := screened.broadcast.station.unkept).count:
        text = f"Types 2 and 4 come in so many versions that some were not screened ({unkept})."
        yield doubt(_TYPE_2, "too-many-versions", text)
    for change in changes.listed[:_CHANGES_IN_A_REMARK]:
        text = f"the {change.field} in {_holder(change)} changes from {change.before} to {change.after}"
        yield remark(_TYPE_2 if change.selector is None else _FAS_BLOCK, f"{text} at {change.place}")
    if changes.count > _CHANGES_IN_A_REMARK:
        yield remark(_TYPE_2, f"Types 2 and 4 have {counted(changes.count, 'change')} in all: see the station sheet")


def _holder(change: Change) -> str:
    return "Type 2" if change.selector is None else f"the FAS block with RPDS {change.selector}"


def screen_service(screened: Screened) -> Iterator[Observation]:
    """A station may lawfully be out of service, but a recording of nothing else is no ground for approving it."""
    broadcast, catalogue = screened.broadcast, screened.broadcast.catalogue
    gcids = {seen.item.gcid for seen in broadcast.station.type_2}
    for clause_id, classes in _GCID_CLAUSES.items():
        is_judged = gcids and clause_id in catalogue and screened.is_judged_as(*classes)
        if is_judged and (healthy := catalogue[clause_id].parameters["healthy_gcid"]) not in gcids:
            text = f"The GCID is only ever {' or '.join(map(str, sorted(gcids)))}, so full service (GCID {healthy})"
            yield doubt(clause_id, "never-in-service", f"{text} was never offered.")
    tested = {kind for identifier, kind in broadcast.station.blocks if identifier != broadcast.normal_identifier}
    needed = {1, 2, 101} | ({11} if screened.is_judged_as("FAST D") else set())
    needed |= {4} if screened.is_judged_as("FAST B", "FAST C", "FAST D") else set()
    for kind in sorted(tested & needed):
        if not (broadcast.sent(kind) or (kind == 101 and broadcast.sent(1)) or (kind == 1 and broadcast.sent(101))):
            text = f"Type {kind} is only ever marked as a test, which receivers ignore."
            yield doubt("B-3.6.7.2.1.2", f"only-ever-a-test:type-{kind}", text)
