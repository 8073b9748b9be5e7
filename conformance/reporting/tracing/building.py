"""An edition's trace, with the verdicts of any results that were judged under it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.targets import parse_target
from conformance.core.scopes import CLASSES, Target
from conformance.reporting.tracing.backwards import backlinks
from conformance.reporting.tracing.changes import ChangesSince, changes_since
from conformance.reporting.tracing.forwards import ClauseTracer
from conformance.reporting.tracing.model import FORMAT, Trace, TracedClass
from conformance.reporting.tracing.planning import plan_cases
from conformance.reporting.wording import subject_text
from conformance.running.results import Results, read_results
from gbas_ref.errors import InputError


def build_trace(catalogue: Catalogue, chosen: Sequence[Target] = (), results_files: Sequence[Path] = ()) -> Trace:
    """With no class chosen, it covers those of the results, or else all."""
    files, results = _results_by_class(results_files, catalogue)
    names = [target.name for target in chosen] or list(results) or CLASSES
    if unused := [path for path in results_files if path not in (files.get(name) for name in names)]:
        raise InputError(f"has no results for {' or '.join(names)}", unused[0])
    # Every class is planned, to tell a test with no case for one class from a test that needs a user's files.
    targets = {name: parse_target(name) for name in CLASSES} | {target.name: target for target in chosen}
    targets |= {name: _as_judged(name, each, files[name]) for name, each in results.items()}
    plan = plan_cases(catalogue, list(targets.values()))
    shown = [target for name, target in targets.items() if name in names]
    changes = {name: changes_since(each, catalogue) for name, each in results.items()}
    clauses = (ClauseTracer(record, plan, results, changes).traced(shown) for record in catalogue)
    return {
        "format": FORMAT,
        "edition": catalogue.edition,
        "catalogue_sha256": catalogue.sha256,
        "notes": list(catalogue.notes),
        "classes": {target.name: _class(target, catalogue, files, results, changes) for target in shown},
        "clauses": [clause for clause in clauses if clause["classes"]],
        "backwards": backlinks(catalogue),
    }


def _results_by_class(paths: Sequence[Path], catalogue: Catalogue) -> tuple[dict[str, Path], dict[str, Results]]:
    files: dict[str, Path] = {}
    by_class = {}
    for path in dict.fromkeys(paths):
        results = read_results(path)
        if results["edition"] != catalogue.edition:
            cause = f"was judged under {results['edition']}, not {catalogue.edition}; give that as --edition"
            raise InputError(cause, path)
        for name in results["classes"]:
            if name in files:
                raise InputError(f"has results for {name}, as {files[name]} does; give one of them", path)
            files[name], by_class[name] = path, results
    return files, by_class


def _as_judged(name: str, results: Results, path: Path) -> Target:
    """The clauses of a class with results are those that applied in its run."""
    judged = results["classes"][name]
    try:
        target = parse_target(judged["designation"])
    except InputError as error:
        raise InputError(error.cause, path) from None
    if target.name != name:
        raise InputError(f"not a results file: {judged['designation']} is not {name}", path)
    return replace(target, conditions=judged["conditions"])


def _class(
    target: Target,
    catalogue: Catalogue,
    files: Mapping[str, Path],
    results: Mapping[str, Results],
    changes: Mapping[str, ChangesSince],
) -> TracedClass:
    if not (given := results.get(target.name)):
        return {"designation": target.designation, "verdict": None, "subject": None, "results": None, "notes": []}
    judged = given["classes"][target.name]["clauses"]
    applicable = {record.id for record in catalogue if record.parts_for(target)}
    applicable |= {clause_id for clause_id, result in judged.items() if result["verdict"] != "not-applicable"}
    notes = changes[target.name].notes(applicable)
    notes += [*given["problems"], *(note for note in given["notes"] if note not in catalogue.notes)]
    if any(source["kind"] == "reference" for source in given["subject"]):
        notes.append("The verdicts are those of the reference implementation, and say nothing of any product.")
    if given["selected_clauses"] is not None:
        notes.append("The run was narrowed to some clauses, so the others are not tested.")
    return {
        "designation": target.designation,
        "verdict": given["classes"][target.name]["verdict"],
        "subject": subject_text(given),
        "results": str(files[target.name]),
        "notes": notes,
    }
