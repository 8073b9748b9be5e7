"""Several pieces of equipment, each with its own subject options, to be gated in one run."""

import re
from argparse import ArgumentError, ArgumentParser, Namespace
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from conformance.core.schemas import load_schema
from conformance.core.yaml_file import Document, as_written, load_yaml
from conformance.running.options import add_subject_options
from conformance.running.results import ClassResult, Results
from gbas_ref.errors import InputError

FORMAT = 1
SCHEMA_FILE = Path(__file__).with_name("fleet.schema.json")

# What the command line may say for the whole fleet
_DEFAULTS = ("classes", "conditions", "adapter_timeout", "strict")
_SUBJECTS = ("adapter", "answers", "recordings", "evidence", "trials")
_LONGEST_FOLDER_NAME = 60


def read_fleet(path: Path, options: Namespace) -> dict[str, Namespace]:
    """By the equipment's name: the command's `options`, with that equipment as the subject."""
    file = load_yaml(path)
    if not isinstance(file.data, dict):
        raise file.error("is not a fleet, which lists its pieces under `equipment:`")
    if isinstance(version := file.data.get("format"), int) and version > FORMAT:
        raise file.error(f"has format {version}, which needs a later version of gbas-conformance", ["format"])
    load_schema(SCHEMA_FILE).check(file)
    unset = vars(_parser().parse_args([]))
    if any(getattr(options, key) != value for key, value in unset.items() if key not in (*_DEFAULTS, "requirements")):
        raise InputError("with --fleet, each piece of equipment gets its adapter, recording and evidence here", path)
    fleet: dict[str, Namespace] = {}
    for index in range(len(file.data["equipment"])):
        entry = file.at("equipment", index)
        name = " ".join(as_written(entry.data["name"]).split())
        if not folder_name(name):
            raise entry.error("the name needs a letter or a digit", ["name"])
        if twin := next((each for each in fleet if folder_name(each) == folder_name(name)), None):
            raise entry.error(f"the names {twin!r} and {name!r} are too alike to keep their results apart", ["name"])
        given = {key: value for key, value in vars(_subject(entry)).items() if value != unset[key]}
        if given.keys().isdisjoint(_SUBJECTS):
            raise entry.error(f"{name} has no adapter, answers, recording, trials or evidence")
        fleet[name] = Namespace(**vars(options) | given)
    return fleet


def as_one_run(runs: Mapping[str, Results]) -> Results:
    """The runs of one edition together, with the equipment's name on each class, case and note."""
    first = next(iter(runs.values()))
    if list(runs) == [""]:
        return first
    return {
        **first,
        "notes": _by_equipment({name: results["notes"] for name, results in runs.items()}),
        "problems": [f"{name}: {text}" for name, results in runs.items() for text in results["problems"]],
        "classes": {
            f"{name} as {class_name}": _with_named_cases(result, name)
            for name, results in runs.items()
            for class_name, result in results["classes"].items()
        },
        "cases": {
            _case_id(name, key): {**case, "name": f"{name}, {case['name']}"}
            for name, results in runs.items()
            for key, case in results["cases"].items()
        },
    }


def _by_equipment(notes: Mapping[str, list[str]]) -> list[str]:
    common = [text for text in next(iter(notes.values())) if all(text in each for each in notes.values())]
    return [*common, *(f"{name}: {text}" for name, texts in notes.items() for text in texts if text not in common)]


def _with_named_cases(result: ClassResult, name: str) -> ClassResult:
    clauses = dict(result["clauses"])
    for key, clause in clauses.items():
        clauses[key] = {
            **clause,
            "cases": {_case_id(name, case): each for case, each in clause.get("cases", {}).items()},
        }
    return {**result, "clauses": clauses}


def _case_id(name: str, case_id: str) -> str:
    return f"{folder_name(name)} {case_id}"


def folder_name(name: str) -> str:
    return "-".join(re.findall(r"[^\W_]+", name.casefold()))[:_LONGEST_FOLDER_NAME]


def _parser() -> ArgumentParser:
    parser = ArgumentParser(allow_abbrev=False, add_help=False, exit_on_error=False)
    add_subject_options(parser.add_argument)
    return parser


def _subject(entry: Document) -> Namespace:
    parser, subject = _parser(), Namespace()
    for key, value in entry.data.items():
        if key == "name":
            continue
        try:
            subject, unknown = parser.parse_known_args(list(_arguments(str(key), value)), subject)
        except ArgumentError as error:
            raise entry.error(f"{key}: {error.message}", [key]) from None
        if unknown or key == "requirements":
            known = re.findall(r"\[--([\w-]+)", parser.format_usage())
            choices = ", ".join(each for each in known if each != "requirements")
            raise entry.error(f"{key!r} is no key of a piece of equipment; choose from {choices}", [key])
    subject, _ = parser.parse_known_args([], subject)
    return Namespace(**{key: _beside(entry.file, value) for key, value in vars(subject).items()})


def _arguments(key: str, value: Any) -> Iterator[str]:
    option = f"--{key.replace('_', '-')}"
    if isinstance(value, bool | None):
        yield from [option] if value else []
    else:
        yield from (f"{option}={as_written(each)}" for each in (value if isinstance(value, list) else [value]))


def _beside(fleet_file: Path, value: Any) -> Any:
    if isinstance(value, list):
        return [_beside(fleet_file, each) for each in value]
    return fleet_file.parent / value if isinstance(value, Path) else value
