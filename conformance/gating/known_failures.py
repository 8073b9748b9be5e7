"""Failures that an implementer has listed, with reasons. They change the exit status and never a verdict."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.targets import parse_target
from conformance.core.schemas import load_schema
from conformance.core.yaml_file import Document, as_written, load_yaml
from conformance.running.results import BAD, ClauseResult, Results
from gbas_ref.errors import InputError

FORMAT = 1
SCHEMA_FILE = Path(__file__).with_name("known_failures.schema.json")


@dataclass(frozen=True)
class KnownFailure:
    """With no `classes` it covers every class, and with no `cases` every case of the clause.

    `found` holds the faults that were known, in the words of a run.
    """

    place: str
    clause: str
    reason: str
    classes: tuple[str, ...]
    cases: tuple[str, ...]
    found: tuple[str, ...]

    def covers(self, class_name: str, clause_id: str, case_name: str) -> bool:
        return (
            clause_id == self.clause
            and class_name in (self.classes or [class_name])
            and case_name in (self.cases or [case_name])
        )


def read_known_failures(path: Path, catalogue: Catalogue) -> list[KnownFailure]:
    file = load_yaml(path)
    if not isinstance(file.data, dict):
        raise file.error("is not a file of known failures, which lists them under `failures:`")
    if isinstance(version := file.data.get("format"), int) and version > FORMAT:
        raise file.error(f"has format {version}, which needs a later version of gbas-conformance", ["format"])
    load_schema(SCHEMA_FILE).check(file)
    return [_entry(file.at("failures", index), catalogue) for index in range(len(file.data["failures"] or ()))]


def _entry(entry: Document, catalogue: Catalogue) -> KnownFailure:
    data = entry.data
    if not (reason := " ".join(as_written(data["reason"]).split())):
        raise entry.error("a known failure needs its reason", ["reason"])
    try:
        record = catalogue.named(as_written(data["clause"]))
        classes = tuple(parse_target(text).name for text in _listed(data.get("class")))
    except InputError as error:
        raise entry.error(error.cause) from None
    if all(part.follows for part in record.parts.values()):
        raise entry.error(f"{record.id} takes its verdict from other clauses; list those")
    found = tuple(" ".join(text.split()) for text in _listed(data.get("found")))
    return KnownFailure(f"{entry.file}:{entry.line}", record.id, reason, classes, _listed(data.get("cases")), found)


def _listed(value: object) -> tuple[str, ...]:
    return tuple(map(as_written, value if isinstance(value, list) else [] if value is None else [value]))


def failed_case_names(results: Results, result: ClauseResult) -> list[str]:
    return [results["cases"][key]["name"] for key, outcome in result.get("cases", {}).items() if outcome in BAD]


def stale_parts(entry: KnownFailure, results: Results, left_out: Collection[str]) -> Iterator[str]:
    """What the entry lists that did not go wrong. `left_out` names the classes that the user chose not to run."""
    judged = {name: each["clauses"][entry.clause] for name, each in results["classes"].items()}
    groups = [[name] for name in entry.classes if name not in left_out] if entry.classes else [list(judged)]
    for group in groups:
        found = {name: judged[name] for name in group if name in judged}
        failed = {case for result in found.values() for case in failed_case_names(results, result)}
        if not found:
            yield f"{group[0]} is not among the subject's classes"
        elif not failed:
            verdicts = " or ".join(sorted({each["verdict"] for each in found.values()}))
            yield f"its verdict is {verdicts} for {', '.join(found)}"
        else:
            yield from (f"no case named {case} fails" for case in entry.cases if case not in failed)
