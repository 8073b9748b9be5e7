"""What makes a catalogue valid. Every error names the file and line."""

import graphlib
import json
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any

import fastjsonschema  # type: ignore[import-untyped, unused-ignore]

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.links import locate, markers_by_clause
from conformance.catalogue.locations import SCHEMA_DIRECTORY
from conformance.catalogue.moved import current_link
from conformance.catalogue.records import Record
from conformance.catalogue.table_rules import check_tables
from conformance.catalogue.targets import check_condition
from conformance.core.protocol import operation_names
from conformance.core.schemas import load_schema
from conformance.core.yaml_file import Document
from gbas_ref.errors import InputError

BOTH_MESSAGE_OPERATIONS = "message"
RECORD_SCHEMA = SCHEMA_DIRECTORY / "record.schema.json"


def check_shapes(documents: Iterable[Document]) -> None:
    """Each record fits the schema, and no identifier is used twice."""
    seen: dict[str, Document] = {}
    for document in documents:
        if not fits_record_schema(document.data):
            load_schema(RECORD_SCHEMA).check(document)
        first = seen.setdefault(document.data["id"], document)
        if first is not document:
            place = f"{first.file}:{first.at('id').line}"
            raise document.error(f"duplicate identifier {document.data['id']}, first used at {place}", ["id"])


def fits_record_schema(data: Any) -> bool:
    """Far quicker than jsonschema, which is kept for saying what is wrong."""
    try:
        _compiled_record_schema()(data)
    except fastjsonschema.JsonSchemaValueException:
        return False
    return True


@cache
def _compiled_record_schema() -> Callable[[Any], Any]:
    # fastjsonschema knows this keyword only by its earlier name.
    text = RECORD_SCHEMA.read_text(encoding="utf-8").replace('"dependentRequired"', '"dependencies"')
    compiled: Callable[[Any], Any] = fastjsonschema.compile(json.loads(text), detailed_exceptions=False)
    return compiled


def check_catalogue(catalogue: Catalogue, only: Sequence[Record] | None = None) -> None:
    """Everything that a record names exists."""
    for record in catalogue if only is None else only:
        _check_links(record)
        _check_conditions(record.document)
        _check_parts(record, catalogue)
        _check_cases(record, catalogue)
    check_tables(catalogue, catalogue if only is None else only)
    _check_no_circle(catalogue, catalogue if only is None else only)


def check_markers(catalogue: Catalogue) -> None:
    """Every clause and part that a test names is in the catalogue."""
    for clause_id, markers in markers_by_clause().items():
        for marker in markers:
            if clause_id not in catalogue:
                raise InputError(f"the test names {clause_id}, which has no record", marker.file, marker.line)
            if marker.part and marker.part not in catalogue[clause_id].parts:
                raise InputError(f"{clause_id} has no part {marker.part!r}", marker.file, marker.line)


def _check_links(record: Record) -> None:
    for index, written in enumerate(record.document.data.get("implemented_by", ())):
        if (link := current_link(written)) and locate(link) is None:
            cause = f"{record.id} links to {written}, which does not exist"
            raise record.document.error(cause, ["implemented_by", index])
    for index, written in enumerate(record.document.data.get("tested_by", ())):
        link = current_link(written)
        if link and not (link.startswith("conformance.suite.") and ":test_" in link and locate(link)):
            cause = f"{record.id} links to {written}, which is no test of the suite"
            raise record.document.error(cause, ["tested_by", index])


def _check_conditions(document: Document) -> None:
    for name in document.data.get("when", ()):
        try:
            check_condition(name)
        except InputError as error:
            raise document.error(str(error), ["when", name]) from None


def _check_parts(record: Record, catalogue: Catalogue) -> None:
    listed = "parts" in record.document.data
    if listed and "follows" in record.document.data:
        raise record.document.error("a record with parts gives `follows` in a part", ["follows"])
    for name, part in record.parts.items():
        document = record.document.at("parts", name) if listed else record.document
        _check_conditions(document)
        if unlisted := set(part.by) - set(record.verification):
            raise document.error(f"{', '.join(sorted(unlisted))} is not in the record's verification", ["by"])
        if unknown := set(part.figures) - set(record.limits):
            raise document.error(f"{', '.join(sorted(unknown))} is no limit in the record's parameters", ["figures"])
        for index, prefix in enumerate(part.follows):
            if not catalogue.within(prefix):
                raise document.error(f"{record.id} follows {prefix}, which has no record", ["follows", index])


def _check_cases(record: Record, catalogue: Catalogue) -> None:
    names = set()
    for index, case in enumerate(record.cases):
        document = record.document.at("cases", index)
        _check_conditions(document)
        if case["name"] in names:
            raise document.error(f"duplicate case name {case['name']!r}", ["name"])
        names.add(case["name"])
        if case["operation"] not in (*operation_names(), BOTH_MESSAGE_OPERATIONS):
            raise document.error(f"no operation {case['operation']!r}", ["operation"])
        if "sample" in case and case["sample"] not in catalogue.samples:
            raise document.error(f"no sample {case['sample']!r}", ["sample"])
        if case.get("part") not in record.parts and ("part" in case or len(record.parts) > 1):
            raise document.error(f"the case needs one of the parts {', '.join(record.parts)}", ["part"])


def _check_no_circle(catalogue: Catalogue, suspects: Iterable[Record]) -> None:
    follows = {
        record.id: [each.id for part in record.parts.values() for each in catalogue.followed(record, part)]
        for record in catalogue
    }
    try:
        graphlib.TopologicalSorter(follows).prepare()
    except graphlib.CycleError as error:
        circle = error.args[1]
        first = next((record for record in suspects if record.id in circle), catalogue[circle[0]])
        raise first.document.error(f"clauses follow each other in a circle: {', '.join(circle)}") from None
