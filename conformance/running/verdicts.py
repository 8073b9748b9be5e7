"""How findings combine into a verdict for each part, clause and class."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from conformance.catalogue.content import fingerprint
from conformance.catalogue.records import Part, Record
from conformance.core.findings import Doubt
from conformance.core.scopes import Target
from conformance.running.blame import with_blame
from conformance.running.declarations import with_declarations_weighed
from conformance.running.faults import distinct_faults
from conformance.running.plan import NOT_RUN, PlannedCase
from conformance.running.results import (
    BAD,
    COMPLETE,
    FORMAT,
    GAPS,
    CaseResult,
    ClassResult,
    ClauseHeading,
    ClauseResult,
    DoubtResult,
    Gap,
    Results,
)
from conformance.running.run import Run
from conformance.running.signing import for_signing
from conformance.running.station_sheet import station_sheet
from conformance.running.vouching import hold_to_vouched
from conformance.running.waiving import apply_waivers
from gbas_ref import __version__

_MOST_REASONS = 4


def all_of(verdicts: Collection[str]) -> str:
    """Where every one is needed: the cases of a route, the parts of a clause, the clauses that a part follows."""
    for bad in BAD:
        if bad in verdicts:
            return bad
    if all(verdict == "not-tested" for verdict in verdicts):
        return "not-tested"
    if any(verdict in GAPS for verdict in verdicts):
        return "partial"
    return "declared" if "declared" in verdicts else "pass"


def any_of(verdicts: Collection[str]) -> str:
    """Where one is enough, as among a part's routes. A failure on any route still fails."""
    return next((verdict for verdict in (*BAD, *COMPLETE, "partial") if verdict in verdicts), "not-tested")


def build_results(run: Run, cases: Sequence[PlannedCase]) -> Results:
    run, cases = with_blame(run, with_declarations_weighed(run, cases))
    results: Results = {
        "format": FORMAT,
        "suite_version": __version__,
        "edition": run.catalogue.edition,
        "catalogue_sha256": run.catalogue.sha256,
        "subject": [source.summary() for source in run.sources],
        "selected_clauses": None
        if run.clauses is None
        else [each.id for each in run.catalogue if run.selects(each.id)],
        "notes": [*run.notes, *(note for source in run.sources for note in source.notes())],
        "problems": [problem for source in run.sources for problem in source.problems()],
        "doubts": _doubts(cases),
        "faults": distinct_faults(cases),
        "clauses": {record.id: _heading(record) for record in run.catalogue},
        "classes": {target.name: _ClassJudge(run, target, cases).result() for target in run.targets},
        "cases": {planned.id: _case_result(run, planned) for planned in cases},
    }
    if sheet := station_sheet(run):
        results["station_sheet"] = sheet
    return for_signing(run, results)


def _doubts(cases: Sequence[PlannedCase]) -> list[DoubtResult]:
    raised = {
        (planned.record.id, doubt): planned.id
        for planned in cases
        for target in planned.targets
        for doubt in planned.finding_for(target).doubts
    }
    return [
        {"clause": clause_id, "name": doubt.name, "message": doubt.message, "case": case_id}
        for (clause_id, doubt), case_id in raised.items()
    ]


def _heading(record: Record) -> ClauseHeading:
    return {
        "title": record.title,
        "statement": record.statement,
        "level": record.level,
        "section": record.section,
        "fingerprint": fingerprint(record),
    }


def _case_result(run: Run, planned: PlannedCase) -> CaseResult:
    failing = [target for target in planned.targets if planned.finding_for(target).outcome in BAD]
    finding = planned.finding_for((failing or planned.targets)[0])
    result: CaseResult = {
        "clause": planned.record.id,
        "name": planned.case.name,
        "part": planned.part.name,
        "test": planned.test,
        "outcome": str(finding.outcome),
        "message": finding.message,
        "details": finding.details,
    }
    if failing:
        asked = planned.origin or planned
        result["rerun"] = run.rerun_command(failing[0], asked.record.id, asked.case.name)
    return result


class _ClassJudge:
    def __init__(self, run: Run, target: Target, cases: Iterable[PlannedCase]) -> None:
        self._run, self._target = run, target
        self._judged: dict[str, ClauseResult] = {}
        self._cases: dict[str, list[PlannedCase]] = defaultdict(list)
        for planned in cases:
            if target in planned.targets:
                self._cases[planned.record.id].append(planned)

    def result(self) -> ClassResult:
        clauses = {record.id: self._clause(record) for record in self._run.catalogue}
        required = [clauses[record.id]["verdict"] for record in self._run.catalogue if record.level == "shall"]
        overall = all_of([verdict for verdict in required if verdict != "not-applicable"])
        return {
            # An error leaves the question open, so it does not make the class fail.
            "verdict": "conforms" if overall in COMPLETE else "fails" if overall == "fail" else "incomplete",
            "designation": self._target.designation,
            "conditions": dict(sorted(self._target.conditions.items())),
            "unsettled_conditions": self._unsettled_conditions(),
            "clauses": clauses,
        }

    def _unsettled_conditions(self) -> list[str]:
        parts = (part for record in self._run.catalogue for part in record.parts_for(self._target))
        return sorted({name for part in parts for name in part.scope.unsettled(self._target)})

    def _clause(self, record: Record) -> ClauseResult:
        if record.id not in self._judged:
            self._judged[record.id] = self._judge(record)
        return self._judged[record.id]

    def _judge(self, record: Record) -> ClauseResult:
        parts = record.parts_for(self._target)
        if not parts:
            return {"verdict": "not-applicable"}
        shown = [(part, *self._part(record, part)) for part in parts]
        result: ClauseResult = {"verdict": all_of([verdict for _, verdict, _ in shown])}
        findings = {planned.id: planned.finding_for(self._target) for planned in self._cases[record.id]}
        if findings:
            result["cases"] = {case_id: str(finding.outcome) for case_id, finding in findings.items()}
        if gaps := [_gap(part, reasons) for part, verdict, reasons in shown if verdict in GAPS]:
            result["gaps"] = gaps
        raised = list(dict.fromkeys(doubt for finding in findings.values() for doubt in finding.doubts))
        if doubts := apply_waivers(record, result, raised, self._run, self._target):
            _hold_at_partial(result, doubts)
        if remarks := [remark for finding in findings.values() for remark in finding.remarks]:
            result["remarks"] = list(dict.fromkeys(remarks))
        if causes := [
            each for part in parts for each, verdict in self._followed(record, part).items() if verdict in BAD
        ]:
            result["caused_by"] = causes
        hold_to_vouched(record, result, self._run, lambda each: self._clause(each)["verdict"])
        if result["verdict"] in COMPLETE:
            self._say_how(record, parts, result)
        return result

    def _say_how(self, record: Record, parts: Sequence[Part], result: ClauseResult) -> None:
        passed = [each for each in self._cases[record.id] if result["cases"][each.id] == "pass"]
        if means := {each.case.operation or each.case.tested_through for each in passed} - {""}:
            result["tested_through"] = sorted(means)
        if followed := [each for part in parts for each in part.follows]:
            result["follows"] = list(dict.fromkeys(followed))

    def _part(self, record: Record, part: Part) -> tuple[str, list[str]]:
        """Its verdict, and the reasons for what was not shown."""
        if not self._run.selects(record.id):
            return "not-tested", [NOT_RUN.message]
        if part.follows:
            followed = self._followed(record, part)
            waiting = [clause_id for clause_id, verdict in followed.items() if verdict in GAPS]
            more = f" and {len(waiting) - _MOST_REASONS} more" if len(waiting) > _MOST_REASONS else ""
            return all_of(followed.values()), [f"it waits for {', '.join(waiting[:_MOST_REASONS])}{more}"]
        routes, reasons, obscured = defaultdict(list), [], False
        for planned in self._cases[record.id]:
            if planned.part is part:
                finding = planned.finding_for(self._target)
                routes[planned.route].append(str(finding.outcome))
                obscured |= bool(finding.waits_for)
                if finding.outcome in GAPS:
                    reasons.append(finding.message)
        verdict = any_of([all_of(outcomes) for outcomes in routes.values()])
        # A wrong answer may have a second cause, which no declaration rules out.
        return "partial" if obscured and verdict == "declared" else verdict, reasons

    def _followed(self, record: Record, part: Part) -> dict[str, str]:
        if not self._run.selects(record.id):
            return {}
        verdicts = {each.id: self._clause(each)["verdict"] for each in self._run.catalogue.followed(record, part)}
        return {clause_id: verdict for clause_id, verdict in verdicts.items() if verdict != "not-applicable"}


def _hold_at_partial(result: ClauseResult, doubts: Sequence[Doubt]) -> None:
    """No pass or declaration outweighs a doubt, and no doubt hides a failure."""
    result["doubts"] = list(dict.fromkeys(doubt.name for doubt in doubts))
    if result["verdict"] not in BAD:
        result["verdict"] = "partial"
        reasons = [doubt.message for doubt in doubts][:_MOST_REASONS]
        gap: Gap = {"part": "doubts", "what": "that each doubt is mended or waived", "by": [], "reasons": reasons}
        result.setdefault("gaps", []).append(gap)


def _gap(part: Part, reasons: list[str]) -> Gap:
    distinct = list(dict.fromkeys(filter(None, reasons)))[:_MOST_REASONS]
    return {
        "part": part.name,
        "what": part.what,
        "by": [] if part.follows else list(part.by),
        "reasons": distinct,
    }
