"""Code that answers operations: an adapter, or the reference."""

import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

from conformance.adapter import NotOffered, Rejected
from conformance.catalogue.targets import known_conditions
from conformance.core.protocol import Json, SubjectError, operation
from conformance.subjects.equipment.description import Description, identity_in, side_of
from conformance.subjects.source import Source


class Implementation(Source):
    """`description` is the answer to `describe`. An operation that it does not list is never requested."""

    def __init__(self, description: Json) -> None:
        self.description = description
        self._answers: dict[str, Json | Exception] = {}

    def call(self, name: str, params: Json) -> Json:
        """The result, or `NotOffered`, `Rejected` or `SubjectError`. No request is made twice."""
        if name not in self.description["operations"]:
            raise NotOffered(self.why_not_offered(name))
        key = request_key(name, params)
        if key not in self._answers:
            try:
                self._answers[key] = self.request(name, params)
            except (NotOffered, Rejected, SubjectError) as error:
                self._answers[key] = error
        answer = self._answers[key]
        if isinstance(answer, Exception):
            raise answer.with_traceback(None)
        return answer

    def request(self, name: str, params: Json) -> Json:
        """Make one request, and return its result through `checked_result`."""
        raise NotImplementedError

    def why_not_offered(self, name: str) -> str:
        return f"the adapter does not offer {name}"

    def proposed_classes(self) -> Sequence[str]:
        return list(self.description["classes"])

    def conditions(self, class_name: str) -> Mapping[str, bool]:
        stated = self.description.get("conditions", {})
        return {name: value for name, value in stated.items() if name in known_conditions()}

    def descriptions(self) -> Sequence[Description]:
        sides = {side_of(name) for name in self.description["classes"]}
        identity = identity_in(self.description.get("equipment", {}))
        return [Description("the adapter", identity, side=sides.pop() if len(sides) == 1 else None)]


def request_key(name: str, params: Json) -> str:
    return json.dumps([name, params], sort_keys=True)


def checked_result(name: str, result: Any) -> Json:
    schema = operation(name).result
    if violation := schema.violation(result):
        schema.round_into_range(result)
        violation = schema.violation(result)
    if violation:
        raise SubjectError(f"the answer to {name} does not fit its schema: {violation[1]}")
    checked: Json = result
    return checked


def parse_strict_json(text: str | bytes) -> Any:
    """Raises `ValueError` for NaN and infinity too, which JSON does not have."""
    try:
        return json.loads(text, parse_constant=_finite, parse_float=_finite, parse_int=_whole)
    except RecursionError:
        raise ValueError("it is nested too deeply") from None


def _finite(text: str) -> float:
    number = float(text)
    if not math.isfinite(number):
        raise ValueError(f"it holds {text[:20]}, which is not a finite number")
    return number


def _whole(text: str) -> int:
    _finite(text)
    return int(text)
