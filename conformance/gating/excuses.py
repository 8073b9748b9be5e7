"""Which failures the known failures excuse: the fault that was known, and no worse or further one."""

from collections.abc import Iterator, Sequence

from conformance.core.fault_texts import faults_in, is_no_worse
from conformance.gating.known_failures import KnownFailure
from conformance.running.results import BAD, CaseResult, Results


class Excuses:
    """What was known is what an entry lists under `found`, or else what its case found in the baseline."""

    def __init__(self, known: Sequence[KnownFailure], baseline: Results | None) -> None:
        self._known, self._baseline = known, baseline

    def cover(self, results: Results, class_name: str, clause_id: str) -> bool:
        """It went wrong, and each of its failed cases is excused, as are those of any clause that it follows."""
        result = results["classes"][class_name]["clauses"][clause_id]
        failed = [key for key, outcome in result.get("cases", {}).items() if outcome in BAD]
        listed = [self._unexcused(results, class_name, key) == [] for key in failed]
        followed = [self.cover(results, class_name, cause) for cause in result.get("caused_by", ())]
        return bool(listed or followed) and all(listed + followed)

    def further_faults(self, entry: KnownFailure, results: Results) -> list[str]:
        found = (self._unexcused(results, name, key) or () for name, key in _failed_cases(entry, results))
        return list(dict.fromkeys(fault for faults in found for fault in faults))

    def unpinned_faults(self, entry: KnownFailure, results: Results) -> list[str]:
        """Those that the entry excuses with nothing to compare them with."""
        keys = (key for _, key in _failed_cases(entry, results) if self._known_faults(entry, results, key) is None)
        return list(dict.fromkeys(fault for key in keys for fault in faults_of(results["cases"][key])))

    def _unexcused(self, results: Results, class_name: str, case_id: str) -> list[str] | None:
        """None where no entry names the case."""
        case = results["cases"][case_id]
        entries = [each for each in self._known if each.covers(class_name, case["clause"], case["name"])]
        known = [self._known_faults(each, results, case_id) for each in entries]
        if all(each is None for each in known):
            return [] if entries else None
        texts = [text for each in known for text in each or ()]
        return [fault for fault in faults_of(case) if not any(is_no_worse(fault, text) for text in texts)]

    def _known_faults(self, entry: KnownFailure, results: Results, case_id: str) -> Sequence[str] | None:
        """None where nothing says what was known. That is so of an entry that accepts a clause's first failure."""
        baseline = self._baseline
        # Another version may have other inputs or other words for the same fault.
        if entry.found or baseline is None or baseline["suite_version"] != results["suite_version"]:
            return entry.found or None
        failed_before = {key for _, key in _failed_cases(entry, baseline)}
        if case_id in failed_before:
            return faults_of(baseline["cases"][case_id])
        return () if failed_before and case_id in baseline["cases"] else None


def faults_of(case: CaseResult) -> list[str]:
    return faults_in(case["message"], case["details"])


def _failed_cases(entry: KnownFailure, results: Results) -> Iterator[tuple[str, str]]:
    for name, class_result in results["classes"].items():
        clause = class_result["clauses"].get(entry.clause)
        for key, outcome in clause.get("cases", {}).items() if clause else ():
            if outcome in BAD and entry.covers(name, entry.clause, results["cases"][key]["name"]):
                yield name, key
