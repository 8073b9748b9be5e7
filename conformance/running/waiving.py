"""What waivers do to a clause. They are shown beside a failure or a doubt, and erase neither."""

from collections.abc import Sequence

from conformance.catalogue.records import Record
from conformance.core.findings import Doubt
from conformance.core.scopes import Target
from conformance.running.results import ClauseResult, WaiverResult
from conformance.running.run import Run
from conformance.subjects.evidence.source import Evidence
from conformance.subjects.evidence.waivers import Waiver


def apply_waivers(
    record: Record, result: ClauseResult, doubts: Sequence[Doubt], run: Run, target: Target
) -> list[Doubt]:
    """Returns the doubts that still hold the clause. One that passes only by a waiver rests on paper."""
    evidence = run.source(Evidence)
    waivers = evidence.waivers_of(record.id, target.includes) if evidence else []
    if waivers:
        result["waivers"] = [_shown(each, doubts, run) for each in waivers]
    waived = {name for each in result.get("waivers", ()) if each["in_force"] for name in each["doubts"]}
    if waived and result["verdict"] == "pass":
        result["verdict"] = "declared"
    return [doubt for doubt in doubts if doubt.name not in waived]


def _shown(waiver: Waiver, doubts: Sequence[Doubt], run: Run) -> WaiverResult:
    return {
        "scope": waiver.scope,
        "reason": waiver.reason,
        "authority": waiver.authority,
        "expiry": str(waiver.expiry),
        "in_force": waiver.is_in_force(run.date),
        "doubts": list(dict.fromkeys(doubt.name for doubt in doubts if waiver.names(doubt.name))),
    }
