"""The suite's requests and vectors as files, for use without the runner."""

import json
from argparse import Namespace
from collections.abc import Sequence

from conformance.core.protocol import Json
from conformance.core.scopes import CLASSES
from conformance.running.execution import plan_suite, run_suite
from conformance.running.options import open_run, parse_run_options
from conformance.running.plan import PlannedCase
from conformance.subjects.answers import request_id
from conformance.subjects.json_rpc import request_line
from conformance.subjects.reference import Reference
from conformance.suite.builders.vectors import Vector
from gbas_ref import __version__

VECTORS_FORMAT = 1


class Listener(Reference):
    """A case may stop at its first missing answer, so every request is answered while it is noted."""

    def __init__(self) -> None:
        super().__init__()
        self.requests: list[tuple[str, Json]] = []

    def request(self, name: str, params: Json) -> Json:
        self.requests.append((name, params))
        return super().request(name, params)


def requests_of(options: Namespace) -> list[tuple[str, Json]]:
    """Each operation and its parameters, grouped by operation."""
    listener = Listener()
    run_suite(options, [listener])
    return sorted(listener.requests, key=lambda request: request[0])


def first_requests(designations: Sequence[str]) -> dict[str, Json]:
    """One request of each operation that these classes use."""
    classes = [f"--class={designation}" for designation in designations]
    with open_run(parse_run_options(classes)) as run:
        first = {planned.case.operation: planned for planned in reversed(plan_suite(run)) if planned.case.operation}
    requests = {}
    for name, planned in sorted(first.items()):
        if isinstance(planned.case, Vector):
            requests[name] = planned.case.params
        else:
            narrowed = parse_run_options([*classes, f"--clause={planned.record.id}", f"--case={planned.case.name}"])
            requests[name] = next(params for each, params in requests_of(narrowed) if each == name)
    return requests


def request_lines(requests: list[tuple[str, Json]]) -> bytes:
    lines = {request_id(*request): request_line(request_id(*request), *request) for request in requests}
    if len(lines) != len(requests):
        raise RuntimeError("two requests share an id")
    return b"".join(line + b"\n" for line in lines.values())


def planned_vectors(options: Namespace) -> tuple[Json, list[tuple[PlannedCase, Vector]]]:
    """What the vectors were made from, and the cases that are one request with a known answer."""
    with open_run(options) as run:
        origin = {
            "suite_version": __version__,
            "edition": run.catalogue.edition,
            "catalogue_sha256": run.catalogue.sha256,
        }
        return origin, [(planned, planned.case) for planned in plan_suite(run) if isinstance(planned.case, Vector)]


def vectors_json(origin: Json, vectors: list[tuple[PlannedCase, Vector]]) -> str:
    """One vector a line, so that a diff is readable."""
    heading = json.dumps({"format": VECTORS_FORMAT, **origin})
    lines = ",\n".join(json.dumps(_vector_json(*each)) for each in vectors)
    return f'{heading[:-1]}, "vectors": [\n{lines}\n]}}\n'


def _vector_json(planned: PlannedCase, vector: Vector) -> Json:
    others = [answer for answer in vector.also_accepted if answer != vector.expected]
    allowances = {
        "also_accepted": others,
        "may_reject": vector.may_reject,
        "optional": sorted(name for name in vector.optional if f'"{name}"' in json.dumps(vector.expected)),
        "leaves_a_choice": vector.expected_given is not None or bool(vector.doubt),
    }
    tolerance = vector.tolerance
    if isinstance(tolerance, dict):
        expected_text = json.dumps(vector.expected)
        tolerance = {name: value for name, value in tolerance.items() if f'"{name}"' in expected_text}
    return {
        "clause": planned.record.id,
        "name": vector.name,
        "classes": [name for name in CLASSES if any(target.name == name for target in planned.targets)],
        "when": dict(planned.scope.when),
        "operation": vector.operation,
        "params": vector.params,
        "expected": vector.expected,
        "tolerance": tolerance,
        "source": vector.source,
        **{name: value for name, value in allowances.items() if value},
    }
