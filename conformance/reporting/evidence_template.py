"""An evidence file with a blank claim for each part that a class still lacks."""

import json
from collections.abc import Iterator, Mapping

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.loading import editions
from conformance.catalogue.records import Part, Record
from conformance.catalogue.targets import known_conditions
from conformance.core.printable import printable
from conformance.running.declarations import is_never_declared
from conformance.running.results import BAD, ClassResult, Gap
from conformance.subjects.equipment.description import IDENTITY, STATION, side_of
from conformance.subjects.evidence.claims import FORMAT
from conformance.subjects.evidence.data import kinds_for


def lacking_parts(result: ClassResult, catalogue: Catalogue, strict: bool = False) -> list[tuple[Record, Gap]]:
    """Of the "shall" clauses, less the parts that only follow others, and the doubts, which no claim answers."""
    return [
        (record, gap)
        for record in catalogue
        for gap in result["clauses"][record.id].get("gaps", ())
        if record.level == "shall" and (part := record.parts.get(gap["part"])) and not part.follows
        if not (strict and is_never_declared(record, part))
    ]


def template_text(result: ClassResult, catalogue: Catalogue, stated: Mapping[str, bool], strict: bool = False) -> str:
    lines = [
        _comment(f"What {result['designation']} still lacks under {catalogue.edition}."),
        _comment("Cite a document and give each figure. A claim that is left blank counts for nothing."),
    ]
    clauses = result["clauses"]
    if wrong := [each.id for each in catalogue if each.level == "shall" and clauses[each.id]["verdict"] in BAD]:
        lines.append(_comment(f"These went wrong, and no claim can mend them: {', '.join(wrong)}."))
    lines += [f"format: {FORMAT}", "name:", f"class: {result['designation']}"]
    lines += [f"edition: {catalogue.edition}"] * (catalogue.edition in editions())
    if stated or result["unsettled_conditions"]:
        lines.append("conditions:  # yes or no; the claims that a no rules out are then not needed")
        lines += [f"  {name}: {'yes' if value else 'no'}" for name, value in stated.items()]
        lines += [
            f"  {name}:  {_comment(known_conditions()[name]['meaning'])}" for name in result["unsettled_conditions"]
        ]
    lines += ["equipment:  # --strict needs all of these", *(f"  {name}:" for name in _identity(result))]
    lines += ["documents:  # --strict counts only these", "  - {number: null, revision: null, date: null, title: null}"]
    lines.append("claims:")
    for record, gap in lacking_parts(result, catalogue, strict):
        lines += ["", *(f"  {line}" for line in _blank_claim(record, record.parts[gap["part"]], result))]
    return "\n".join(lines) + "\n"


def _identity(result: ClassResult) -> list[str]:
    return [name for name in IDENTITY if name != "gbas_id" or side_of(result["designation"]) == STATION]


def _blank_claim(record: Record, part: Part, result: ClassResult) -> Iterator[str]:
    yield _comment(f"{record.title}: {part.what}. Shown by {' or '.join(part.by)}.")
    if open_conditions := [name for name in part.scope.when if name in result["unsettled_conditions"]]:
        settings = " and ".join(f"{name}: {'yes' if part.scope.when[name] else 'no'}" for name in open_conditions)
        yield _comment(f"Needed only with {settings}.")
    if kinds := kinds_for(record, part):
        yield _comment(f"The suite can also judge this from data, given as `{kinds[0]}:`.")
    yield f"- clause: {json.dumps(record.id) if record.id.count('.') < 2 else record.id}"
    if len(record.parts) > 1:
        yield f"  part: {part.name}"
    yield "  document:"
    if part.figures:
        yield "  figures:"
    for name in part.figures:
        limit = record.limits[name]
        yield f"    {name}: {{value: null, unit: {json.dumps(limit.unit)}}}  {_comment(str(limit))}"


def _comment(text: str) -> str:
    return f"# {printable(' '.join(text.split()))}"
