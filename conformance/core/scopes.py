"""Where something applies, and the class that a run judges."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

GROUND_CLASSES = ("FAST A", "FAST B", "FAST C", "FAST D")
AIRBORNE_CLASSES = ("GAEC A", "GAEC B", "GAEC C", "GAEC D")
CLASSES = GROUND_CLASSES + AIRBORNE_CLASSES


@dataclass(frozen=True)
class Target:
    """A class under judgement. `includes` adds a receiver's lower service types, as in GAEC ABC."""

    name: str
    designation: str
    includes: frozenset[str]
    conditions: Mapping[str, bool]


@dataclass(frozen=True)
class Scope:
    classes: frozenset[str] = frozenset(CLASSES)
    when: Mapping[str, bool] = field(default_factory=dict)

    @classmethod
    def of(cls, classes: Iterable[str] = CLASSES, when: Mapping[str, bool] | None = None) -> "Scope":
        return cls(frozenset(classes), dict(when or {}))

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Scope":
        return cls.of(data.get("applies_to", CLASSES), data.get("when"))

    def __and__(self, other: "Scope") -> "Scope":
        if not other.when and self.classes <= other.classes:
            return self
        if any(self.when.get(name, value) != value for name, value in other.when.items()):
            return Scope(frozenset())
        return Scope(self.classes & other.classes, {**self.when, **other.when})

    def covers(self, target: Target) -> bool:
        """A condition that is not settled for the target rules nothing out."""
        if self.classes.isdisjoint(target.includes):
            return False
        return not self.when or all(target.conditions.get(name, value) == value for name, value in self.when.items())

    def unsettled(self, target: Target) -> list[str]:
        return [name for name in self.when if name not in target.conditions]


EVERYWHERE = Scope()
GROUND = Scope.of(GROUND_CLASSES)
AIRBORNE = Scope.of(AIRBORNE_CLASSES)


def when(condition: str, value: bool = True) -> Scope:
    return Scope(when={condition: value})
