"""The content of results.json (`results.schema.json`), from which every report is made."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NotRequired, TypedDict

from conformance.core.schemas import load_schema
from gbas_ref.errors import InputError
from gbas_ref.files.text import read_text

FORMAT = 1
SCHEMA_FILE = Path(__file__).with_name("results.schema.json")

VERDICTS = ("pass", "declared", "partial", "not-tested", "fail", "error", "not-applicable")
BAD = ("fail", "error")
COMPLETE = ("pass", "declared")
GAPS = ("partial", "not-tested")


class Gap(TypedDict):
    """A part of a clause that has not been shown: why not, and the methods that would show it."""

    part: str
    what: str
    by: list[str]
    reasons: list[str]


class DoubtResult(TypedDict):
    clause: str
    name: str
    message: str
    case: str


class FaultResult(TypedDict):
    """One fault, with the clauses that it fails, those whose cases wait for it, and its failed cases."""

    what: str
    fails: list[str]
    obscures: list[str]
    cases: list[str]


class WaiverResult(TypedDict):
    """`doubts` are those of its clause that it names."""

    scope: str
    reason: str
    authority: str
    expiry: str
    in_force: bool
    doubts: list[str]


class ClauseResult(TypedDict):
    verdict: str
    cases: NotRequired[dict[str, str]]
    gaps: NotRequired[list[Gap]]
    remarks: NotRequired[list[str]]
    caused_by: NotRequired[list[str]]
    tested_through: NotRequired[list[str]]
    follows: NotRequired[list[str]]
    doubts: NotRequired[list[str]]
    waivers: NotRequired[list[WaiverResult]]


class ClassResult(TypedDict):
    verdict: str
    designation: str
    conditions: dict[str, bool]
    unsettled_conditions: list[str]
    clauses: dict[str, ClauseResult]


class ClauseHeading(TypedDict):
    title: str
    statement: str
    level: str
    section: str
    fingerprint: NotRequired[str]


class CaseResult(TypedDict):
    clause: str
    name: str
    part: str
    test: str
    outcome: str
    message: str
    details: dict[str, Any]
    rerun: NotRequired[str]


class Results(TypedDict):
    format: int
    suite_version: str
    edition: str
    catalogue_sha256: str
    command: NotRequired[str]
    date: NotRequired[str]
    strict: NotRequired[bool]
    equipment: NotRequired[dict[str, list[dict[str, Any]]]]
    documents: NotRequired[list[dict[str, str]]]
    sign_off: NotRequired[list[dict[str, str]]]
    subject: list[dict[str, Any]]
    selected_clauses: list[str] | None
    notes: list[str]
    problems: list[str]
    doubts: NotRequired[list[DoubtResult]]
    faults: NotRequired[list[FaultResult]]
    clauses: dict[str, ClauseHeading]
    classes: dict[str, ClassResult]
    cases: dict[str, CaseResult]
    station_sheet: NotRequired[dict[str, Any]]


def read_results(path: Path) -> Results:
    try:
        data = json.loads(read_text(path))
    except json.JSONDecodeError as error:
        raise InputError(f"not a results file: {error.msg}", path, error.lineno) from None
    except (RecursionError, ValueError) as error:
        raise InputError(f"not a results file: {getattr(error, 'cause', error)}", path) from None
    if isinstance(data, dict) and isinstance(data.get("format"), int) and data["format"] > FORMAT:
        raise InputError(f"has format {data['format']}, which needs a later version of gbas-conformance", path)
    if violation := load_schema(SCHEMA_FILE).violation(data):
        raise InputError(f"not a results file: {violation[1]}", path)
    results: Results = data
    if fault := _inconsistency(results):
        raise InputError(f"not a results file: {fault}", path)
    return results


def _inconsistency(results: Results) -> str | None:
    """What a schema cannot check: that everything named is there."""
    for name, class_result in results["classes"].items():
        if class_result["clauses"].keys() != results["clauses"].keys():
            return f"{name} does not list the edition's clauses"
    named = {case_id for _, _, result in clause_results(results) for case_id in result.get("cases", ())}
    named |= {case_id for fault in results.get("faults", ()) for case_id in fault["cases"]}
    if absent := named - results["cases"].keys():
        return f"the case {min(absent)} is missing"
    for doubt in results.get("doubts", ()):
        if doubt["clause"] not in results["clauses"]:
            return f"the doubt {doubt['name']} is about no clause of the edition"
    for case_id, case in results["cases"].items():
        series = case["details"].get("plot", {}).get("series", ())
        if case["clause"] not in results["clauses"] or any(len(each["x"]) != len(each["y"]) for each in series):
            return f"the case {case_id} is damaged"
    return None


def clause_results(results: Results, level: str | None = None) -> Iterator[tuple[str, str, ClauseResult]]:
    """The class, the clause and its result, for every clause or for those of one level."""
    for class_name, class_result in results["classes"].items():
        for clause_id, result in class_result["clauses"].items():
            if level in (None, results["clauses"][clause_id]["level"]):
                yield class_name, clause_id, result


def anything_checked(results: Results) -> bool:
    return any(result["verdict"] not in ("not-tested", "not-applicable") for _, _, result in clause_results(results))


def exit_status(results: Results, require_complete: bool = False) -> int:
    failed = any(result["verdict"] in BAD for _, _, result in clause_results(results, "shall"))
    incomplete = any(each["verdict"] != "conforms" for each in results["classes"].values())
    return int(
        failed or bool(results["problems"]) or not anything_checked(results) or (require_complete and incomplete)
    )
