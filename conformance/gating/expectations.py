"""A run's exit status, given the baseline and the known failures that an implementer's CI passes."""

import json
from argparse import Namespace
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from conformance.catalogue.catalogue import Catalogue
from conformance.core.printable import printable
from conformance.core.scopes import CLASSES
from conformance.gating.excuses import Excuses
from conformance.gating.known_failures import KnownFailure, read_known_failures, stale_parts
from conformance.gating.regressions import Move, grouped, moves
from conformance.reporting.summary import Line
from conformance.running.results import COMPLETE, ClassResult, ClauseResult, Results, exit_status, read_results
from conformance.subjects.source import AddOption
from gbas_ref.errors import InputError

_WRONG = "red"


def add_expectation_options(add: AddOption) -> None:
    add(
        "--baseline",
        type=Path,
        metavar="RESULTS",
        help="an earlier run's results.json; exit with 1 on any regression from it",
    )
    add(
        "--known-failures", type=Path, metavar="FILE", help="a YAML list of failures that do not make the exit status 1"
    )


@dataclass(frozen=True)
class Decision:
    status: int
    lines: list[Line]

    @property
    def summary(self) -> list[Line]:
        return [Line(""), *self.lines] if self.lines else []

    def noted_in(self, results: Results) -> Results:
        return {**results, "notes": [*results["notes"], *(line.text for line in self.lines)]}


class Expectations:
    """The files are read before the run, which may take long and may replace the baseline."""

    def __init__(self, options: Namespace, catalogue: Catalogue) -> None:
        if options.cases and (options.baseline or options.known_failures):
            raise InputError("--case judges only a piece of a clause, so leave out --baseline and --known-failures")
        self._options = options
        self._known = read_known_failures(options.known_failures, catalogue) if options.known_failures else []
        path = options.baseline
        self._baseline = read_results(path / "results.json" if path.is_dir() else path) if path else None
        self._excuses = Excuses(self._known, self._baseline)

    def decide(self, results: Results) -> Decision:
        lines = [*self._known_lines(results), *self._baseline_lines(results)]
        status = any(line.style == _WRONG for line in lines) or exit_status(
            self._as_if_mended(results), self._options.require_complete
        )
        return Decision(int(status), [Line(printable(line.text), line.style) for line in lines])

    def _as_if_mended(self, results: Results) -> Results:
        """For the exit status alone. A known failure does not excuse what else its clause lacks."""
        classes: dict[str, ClassResult] = {}
        for name, class_result in results["classes"].items():
            mended: dict[str, ClauseResult] = {
                key: {"verdict": "partial" if "gaps" in result or "doubts" in result else "pass"}
                for key, result in class_result["clauses"].items()
                if self._excuses.cover(results, name, key)
            }
            clauses = class_result["clauses"] | mended
            required = {each["verdict"] for key, each in clauses.items() if results["clauses"][key]["level"] == "shall"}
            conforms = mended and required <= {*COMPLETE, "not-applicable"}
            verdict = "conforms" if conforms else class_result["verdict"]
            classes[name] = {**class_result, "clauses": clauses, "verdict": verdict}
        return {**results, "classes": classes}

    def _left_out(self, results: Results) -> set[str]:
        return set(CLASSES) - set(results["classes"]) if self._options.classes else set()

    def _known_lines(self, results: Results) -> Iterator[Line]:
        left_out = self._left_out(results)
        for entry in self._known:
            if not _was_run(results, entry.clause) or (entry.classes and left_out.issuperset(entry.classes)):
                yield Line(f"Known failure outside this run: {entry.clause}.")
            elif stale := list(stale_parts(entry, results, left_out)):
                yield Line(f"{entry.place} lists {entry.clause} as a known failure, but {'; '.join(stale)}.", _WRONG)
            else:
                yield from self._entry_lines(entry, results)

    def _entry_lines(self, entry: KnownFailure, results: Results) -> Iterator[Line]:
        yield Line(f"Known failure: {entry.clause}. {entry.reason}", "yellow")
        for fault in self._excuses.further_faults(entry, results):
            yield Line(f"  It does not excuse this worse or further fault: {fault}", "bright_red")
        if unpinned := self._excuses.unpinned_faults(entry, results):
            listed = json.dumps(unpinned, ensure_ascii=False)
            yield Line(f"  It would excuse a worse fault too. To excuse only today's, add  found: {listed}")

    def _baseline_lines(self, results: Results) -> Iterator[Line]:
        if (baseline := self._baseline) is None:
            return
        path = self._options.baseline
        if baseline["catalogue_sha256"] != results["catalogue_sha256"]:
            yield Line(f"{path} was judged by other records ({baseline['edition']}), which may explain a change.")
        lines = [
            Line(f"Regression: {name} is in {path}, and is no longer among the subject's classes.", _WRONG)
            for name in baseline["classes"]
            if name not in results["classes"] and name not in self._left_out(results)
        ]
        compared = [move for move in moves(baseline, results) if _was_run(results, move.clause)]
        if not any(move.before["verdict"] not in ("not-tested", "not-applicable") for move in compared):
            lines.append(Line(f"{path} shows nothing for these classes and clauses, so it guards nothing.", _WRONG))
        worse: dict[str, list[Move]] = defaultdict(list)
        for move in compared:
            if move.is_worse and not self._excuses.cover(results, move.class_name, move.clause):
                worse[move.clause].append(move)
        lines += [Line(f"Regression: {key}: {'; '.join(grouped(found))}.", _WRONG) for key, found in worse.items()]
        yield from lines or [Line(f"No regression from {path}.", "green")]


def _was_run(results: Results, clause_id: str) -> bool:
    return clause_id in (results["selected_clauses"] or results["clauses"])
