"""A GCID is right only while the clauses that it vouches for do not fail."""

from collections.abc import Callable

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.records import Record, is_within
from conformance.running.results import BAD, ClauseResult, Gap
from conformance.running.run import Run


def vouched_for(record: Record, catalogue: Catalogue) -> list[Record]:
    """The "shall" clauses behind each GCID that this clause allows."""
    return [each for clauses in _by_gcid(record, catalogue).values() for each in clauses]


def hold_to_vouched(record: Record, result: ClauseResult, run: Run, verdict_of: Callable[[Record], str]) -> None:
    by_gcid = _by_gcid(record, run.catalogue)
    if not by_gcid or not run.selects(record.id):
        return
    broadcast = run.equipment().broadcast
    heard = {seen.item.gcid for seen in broadcast.station.type_2} if broadcast else set()
    for gcid in sorted(heard & by_gcid.keys() if heard else [record.parameters["healthy_gcid"]]):
        if not (failed := [each.id for each in by_gcid[gcid] if verdict_of(each) == "fail"]):
            continue
        reason = f"GCID {gcid} vouches for {', '.join(failed)}, which the station fails"
        if heard or "pass" in result.get("cases", {}).values():
            result["verdict"] = "fail"
            result["caused_by"] = list(dict.fromkeys([*result.get("caused_by", ()), *failed]))
            result["remarks"] = [*result.get("remarks", ()), f"{reason}."]
        elif result["verdict"] not in (*BAD, "not-tested"):
            part = next(iter(record.parts.values()))
            gap: Gap = {"part": part.name, "what": part.what, "by": list(part.by), "reasons": [reason]}
            result["verdict"], result["gaps"] = "partial", [*result.get("gaps", ()), gap]


def _by_gcid(record: Record, catalogue: Catalogue) -> dict[int, list[Record]]:
    if "vouches_for" not in record.parameters:
        return {}
    allowed = [record.parameters["healthy_gcid"], *record.parameters.get("fallback_gcids", ())]
    rules = [each for each in catalogue if "vouches_for" in each.parameters]
    return {
        rule.parameters["healthy_gcid"]: [
            each
            for each in catalogue
            if each.level == "shall" and each.scope.classes & rule.scope.classes and each not in rules
            if any(is_within(each.id, prefix) for prefix in rule.parameters["vouches_for"])
        ]
        for rule in rules
        if rule.parameters["healthy_gcid"] in allowed
    }
