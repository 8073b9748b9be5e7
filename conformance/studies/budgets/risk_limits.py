"""A branch of a risk tree, restated for the exposure time of a clause's limit."""

from dataclasses import dataclass, replace

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.records import Limit, Record
from conformance.core.yaml_file import Document, as_written
from conformance.studies.budgets.formulas import duration_text, seconds
from conformance.studies.input_file import placed_at
from gbas_ref.analysis.risk_trees import Risk
from gbas_ref.errors import InputError

# These name no length of time, so the branch's own exposure stands for them.
_FLOWN = ("per approach", "per landing")
_OPERATIONS = (*_FLOWN, "probability")
# The critical part of a landing (D 7.5.1.2). Our sources give no length for an approach, which has at least that.
_SHORTEST_OPERATION_S = 15
# That of lateral guidance, which lasts through the rollout. The standard's limits per landing bear on it too.
_LANDING_S = 30
# An assumption, which can only withhold a failure
_LONGEST_OPERATION_S = 600
_DIGITS_OF_A_DIFFERENCE = 5


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """`doubt` says why the risk, whether within its limit or not, does not settle the clause."""

    name: str
    record: Record
    part: str
    figure: str
    exposure_s: float
    risk: float
    doubt: str = ""

    @property
    def limit(self) -> Limit:
        return self.record.limits[self.figure]

    @property
    def is_within(self) -> bool:
        return self.limit.allows(self.risk)


def compare(risk: Risk, exposure_s: float, claim: Document, catalogue: Catalogue, in_window: bool) -> Comparison:
    with placed_at(claim):
        record = _record(as_written(claim.data["clause"]), catalogue)
        part, figure = _figure(record, claim.data)
        unit = record.limits[figure].unit
        limit_s = exposure_s if unit in _OPERATIONS else seconds(unit.removeprefix("per "))
        whole = replace(risk, during_s=None)
        is_vertical_only = _SHORTEST_OPERATION_S <= exposure_s < _least_exposure_s(record, unit)
        if is_vertical_only and whole.grows_with_time and not in_window:
            limit_s = _LANDING_S
        if limit_s > exposure_s and not whole.grows_with_time:
            raise InputError(
                f"the limit is {unit}, but part of this risk has no rate and is known only for "
                f"{duration_text(exposure_s)}; give its probabilities a `per`, or the tree that exposure"
            )
    found = Comparison(
        name=risk.name, record=record, part=part, figure=figure, exposure_s=limit_s, risk=whole.over(limit_s)
    )
    doubt = (
        _why_too_low(found, whole, exposure_s, in_window)
        if found.is_within
        else _why_too_high(found, whole, exposure_s)
    )
    return replace(found, doubt=doubt)


def _least_exposure_s(record: Record, unit: str) -> float:
    """The guidance material's own limits per landing are about touchdown, and so about vertical guidance."""
    return _LANDING_S if unit == "per landing" and record.level != "guidance" else _SHORTEST_OPERATION_S


def _why_too_low(found: Comparison, whole: Risk, exposure_s: float, in_window: bool) -> str:
    limit_s = found.exposure_s
    if found.limit.unit in _FLOWN and (in_window or limit_s < _least_exposure_s(found.record, found.limit.unit)):
        return f"the limit is {found.limit.unit}, and the branch covers only {duration_text(exposure_s)} of that"
    if limit_s < exposure_s:
        last = whole.over(exposure_s) - whole.over(exposure_s - limit_s)
        if not found.limit.allows(float(f"{last:.{_DIGITS_OF_A_DIFFERENCE}g}")):
            return (
                f"that holds with everything healthy at the start; with nothing repaired in "
                f"{duration_text(exposure_s)}, the last {duration_text(limit_s)} has {last:.2g}"
            )
    return ""


def _why_too_high(found: Comparison, whole: Risk, exposure_s: float) -> str:
    if found.limit.unit in _FLOWN and exposure_s > _LONGEST_OPERATION_S:
        return f"the limit is {found.limit.unit}, and the branch covers {duration_text(exposure_s)}"
    if found.exposure_s < exposure_s and not whole.grows_with_time:
        return (
            f"part of it has no rate or has its own phase, so it is not shortened to {duration_text(found.exposure_s)}"
        )
    return ""


def _record(typed: str, catalogue: Catalogue) -> Record:
    found = catalogue.find(typed)
    if not found[0].id.endswith(typed.strip().rstrip(".").upper()):
        raise InputError(f"{typed} is a section; name one of its clauses, such as {found[0].id}")
    return found[0]


def _figure(record: Record, claim: dict[str, str]) -> tuple[str, str]:
    risks = [
        (part.name, figure)
        for part in record.parts.values()
        for figure in part.figures
        if _is_risk(record.limits[figure])
    ]
    if not risks:
        raise InputError(f"{record.id} sets no limit on a risk")
    fitting = [
        (part, name) for part, name in risks if (claim.get("part", part), claim.get("figure", name)) == (part, name)
    ]
    if len(fitting) != 1:
        choices = "; ".join(f"part: {part}, figure: {figure}" for part, figure in risks)
        raise InputError(f"choose one of the limits of {record.id} by its part or its figure: {choices}")
    return fitting[0]


def _is_risk(limit: Limit) -> bool:
    return limit.relation in ("below", "at_most") and (limit.unit.startswith("per ") or limit.unit in _OPERATIONS)
