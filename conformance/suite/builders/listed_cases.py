"""The cases that records list themselves, which need no Python of their own."""

import itertools
from collections.abc import Iterator
from dataclasses import replace

from conformance.catalogue.records import Record
from conformance.catalogue.validation import BOTH_MESSAGE_OPERATIONS
from conformance.core.protocol import Json, operation
from conformance.core.scopes import Scope
from conformance.core.yaml_file import Document
from conformance.running.run import Run
from conformance.suite.builders.calculated import CALCULATIONS, calculated, scope_of
from conformance.suite.builders.message_vectors import MessageCase
from conformance.suite.builders.samples import changed
from conformance.suite.builders.vectors import Vector
from conformance.suite.builders.wrong_terms import SEEN_THROUGH, TermDiagnoser


def listed_cases(record: Record, run: Run) -> Iterator[Vector]:
    for index, case in enumerate(record.cases):
        each = case.get("each", {})
        for values in itertools.product(*each.values()):
            varied = dict(zip(each, values, strict=True))
            name = "-".join([case["name"], *(_label(key, value) for key, value in varied.items())])
            params = changed(run.catalogue.samples.get(case.get("sample", ""), {}), case.get("input", {}) | varied)
            yield from _vectors(name, params, record.document.at("cases", index), run)


def diagnosed(vector: Vector, run: Run) -> Vector:
    def probes(name: str) -> Iterator[Vector]:
        records = [each for each in run.catalogue if any(case["operation"] == name for case in each.cases)]
        listed = (case for record in records for case in listed_cases(record, run))
        wanted = (each for each in listed if each.operation == name and each.expected_given)
        return (each for each in wanted if any(map(each.scope.covers, run.targets)))

    return replace(vector, diagnose=TermDiagnoser(run, probes)) if vector.operation in SEEN_THROUGH else vector


def _label(key: str, value: object) -> str:
    if key == "service_type" and value != "positioning":
        return f"gast-{value}".lower()
    return (value if isinstance(value, str) else f"{key.rpartition('.')[2]}-{value}").replace("_", "-").lower()


def _vectors(name: str, params: Json, document: Document, run: Run) -> Iterator[Vector]:
    case = document.data
    scope, part, may_reject = Scope.from_data(case), case.get("part"), case.get("may_reject", False)
    if case["operation"] == BOTH_MESSAGE_OPERATIONS:
        message = MessageCase(name=name, message=params, part=part, scope=scope, may_reject=may_reject)
        yield from message.forbidden_vectors(run, case["forbidden"]) if "forbidden" in case else message.vectors(run)
        return
    if "forbidden" in case:
        raise document.error(f"`forbidden` is only for the operation {BOTH_MESSAGE_OPERATIONS}", ["forbidden"])
    if violation := operation(case["operation"]).params.violation(params):
        raise document.error(f"the input does not fit {case['operation']}: {violation[1]}", ["input"])
    tolerance = case.get("tolerance", 0.0)
    if "expected" in case:
        vector = Vector(
            name=name,
            part=part,
            scope=scope & scope_of(params, run.catalogue),
            operation=case["operation"],
            params=params,
            expected=case["expected"],
            source=case["source"],
            tolerance=tolerance,
        )
    elif case["operation"] in CALCULATIONS:
        vector = calculated(name, case["operation"], params, run.catalogue, tolerance, scope, part)
    else:
        raise document.error(f"the suite cannot calculate {case['operation']}, so the case needs `expected`")
    yield diagnosed(replace(vector, may_reject=may_reject), run)
