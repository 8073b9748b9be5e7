"""Claims in evidence files, whose figures are compared with the limits of any record."""

from conformance.catalogue.records import Record
from conformance.core.findings import Finding, Outcome
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.suite.builders.claims import ClaimCase, as_claimed, claim_cases
from conformance.suite.builders.e_ig import why_not_needed
from conformance.suite.builders.readings import unmet_demand


@clause(cases=claim_cases, every=True)
def test_declaration(record: Record, case: ClaimCase, run: Run) -> Finding:
    claim, figures = case.placed.claim, case.placed.figures
    limits = {name: record.limits[name] for name in case.placed.part.figures}
    claimed = {name: f"{value:.10g} {limits[name].unit}" for name, value in figures.items()}
    details = {"expected": {name: str(limit) for name, limit in limits.items()}, "actual": claimed} if limits else {}
    if reason := why_not_needed(record, case, run):
        return Finding(Outcome.NOT_TESTED, f"the analysis at {claim.place} falls short, but {reason}", details)
    if unmet := {name: demand for name, value in figures.items() if (demand := unmet_demand(record, name, value))}:
        message = "; ".join(f"{name} is {claimed[name]}, should {demand}" for name, demand in unmet.items())
        return as_claimed(case, Finding(Outcome.FAIL, message, details))
    if missing := [name for name in limits if name not in figures]:
        outcome = Outcome.PARTIAL if figures else Outcome.NOT_TESTED
        return as_claimed(case, Finding(outcome, f"the claim at {claim.place} lacks {', '.join(missing)}", details))
    message = ", ".join(f"{name} is {text}" for name, text in claimed.items()) or "said to be met"
    return as_claimed(case, Finding(Outcome.DECLARED, message, details))
