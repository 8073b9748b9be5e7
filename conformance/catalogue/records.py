"""A clause as the suite sees it."""

import operator
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from conformance.catalogue.moved import current_links
from conformance.core.quantities import converted, units_like
from conformance.core.scopes import Scope, Target
from conformance.core.yaml_file import Document

WHOLE_CLAUSE = "clause"
# The parameter that holds our own thresholds, which are no figures of the standard
ASSUMED_FOR_DOUBTS = "assumed_for_doubts"

RELATIONS = {"below": operator.lt, "at_most": operator.le, "at_least": operator.ge, "above": operator.gt}


@dataclass(frozen=True)
class Limit:
    """A parameter such as `{at_most: 3, unit: s}`."""

    relation: str
    value: float
    unit: str

    def allows(self, figure: float) -> bool:
        return bool(RELATIONS[self.relation](figure, self.value))

    def in_unit(self, unit: str) -> "Limit | None":
        value = converted(self.value, self.unit, unit)
        return None if value is None else Limit(self.relation, value, unit)

    def __str__(self) -> str:
        return f"{self.relation.replace('_', ' ')} {self.value:.12g} {self.unit}"


@dataclass(frozen=True)
class Part:
    """One thing that a clause demands. The clause passes only when all its parts have been shown.

    `figures` names the limits that evidence for the part must meet. A part that `follows` other clauses
    takes its verdict from them.
    """

    name: str
    what: str
    by: tuple[str, ...]
    scope: Scope
    figures: tuple[str, ...]
    follows: tuple[str, ...]


class Record:
    def __init__(self, document: Document) -> None:
        data = document.data
        self.document = document
        self.id: str = data["id"]
        self.title: str = data["title"]
        self.statement: str = data["statement"]
        self.level: str = data["level"]
        self.scope = Scope.from_data(data)
        self.verification: tuple[str, ...] = tuple(data["verification"])
        self.interpretation: str = data.get("interpretation", "")
        self.missing: str = data.get("missing", "")
        self.implemented_by = current_links(data.get("implemented_by", ()))
        self.tested_by = current_links(data.get("tested_by", ()))
        self.parameters: Mapping[str, Any] = data.get("parameters", {})
        self.descriptive: tuple[str, ...] = tuple(data.get("descriptive", ()))
        self.cases: tuple[Mapping[str, Any], ...] = tuple(data.get("cases", ()))

    @cached_property
    def limits(self) -> dict[str, Limit]:
        return {
            name: Limit(relation, float(value[relation]), value["unit"])
            for name, value in self.parameters.items()
            if isinstance(value, dict) and "unit" in value
            for relation in RELATIONS
            if relation in value
        }

    def limit(self, name: str, unit: str) -> Limit:
        """The limit in the unit that the caller works in."""
        stated = self.limits[name]
        if limit := stated.in_unit(unit):
            return limit
        cause = f"{name} of {self.id} is in {stated.unit!r}, but its check needs {units_like(unit)}"
        raise self.document.error(cause, ["parameters", name])

    @cached_property
    def parts(self) -> dict[str, Part]:
        """A record that lists none has one part, which is the whole clause."""
        data = self.document.data
        whole = {"what": "the whole clause", "figures": self.limits, "follows": data.get("follows", ())}
        return {
            name: Part(
                name,
                part["what"],
                tuple(part.get("by", self.verification)),
                self.scope & Scope.from_data(part),
                tuple(part.get("figures", ())),
                tuple(part.get("follows", ())),
            )
            for name, part in data.get("parts", {WHOLE_CLAUSE: whole}).items()
        }

    def parts_for(self, target: Target) -> list[Part]:
        """Empty where the clause does not apply."""
        if self.scope.classes.isdisjoint(target.includes):
            return []
        return [part for part in self.parts.values() if part.scope.covers(target)]

    @property
    def section(self) -> str:
        """Such as B-3.6.5 or 3.7.3."""
        return ".".join(self.id.split(".")[:3])


def is_within(clause_id: str, prefix: str) -> bool:
    return clause_id == prefix or clause_id.startswith(f"{prefix}.")


def standard_order(clause_id: str) -> tuple[str, list[int], str]:
    return clause_id.rpartition("-")[0], [int(number) for number in re.findall(r"\d{1,18}", clause_id)], clause_id
