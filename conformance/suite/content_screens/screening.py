"""What a screen is given, and what it reports."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from conformance.core.findings import Doubt, Finding, Outcome
from conformance.core.scopes import Target
from conformance.subjects.broadcast.recorded_broadcast import RecordedBroadcast
from conformance.subjects.content.broadcast_content import BroadcastContent
from conformance.subjects.content.thresholds import assumed
from gbas_ref.gnss.navigation import Navigation

_SOURCES_NAMED = 12


@dataclass(frozen=True)
class Screened:
    """`targets` are the classes of station that the run judges."""

    broadcast: RecordedBroadcast
    targets: Sequence[Target]
    navigation: Navigation | None = None

    @property
    def content(self) -> BroadcastContent:
        return self.broadcast.check(BroadcastContent)

    def assumed(self, clause_id: str) -> Mapping[str, Any]:
        return assumed(self.broadcast.catalogue, clause_id)

    def is_judged_as(self, *class_names: str) -> bool:
        return any(target.name in class_names for target in self.targets)


class Observation(NamedTuple):
    """Without a `part`, it goes to the first of the clause that applies."""

    clause_id: str
    finding: Finding
    part: str = ""


Screen = Callable[[Screened], Iterable[Observation]]


def doubt(clause_id: str, name: str, message: str) -> Observation:
    return Observation(clause_id, Finding(Outcome.PARTIAL, f"doubt {name}", doubts=[Doubt(name, message)]))


def failure(clause_id: str, part: str, message: str) -> Observation:
    return Observation(clause_id, Finding(Outcome.FAIL, message), part)


def remark(clause_id: str, text: str) -> Observation:
    return Observation(clause_id, Finding(Outcome.NOT_TESTED, remarks=[text]))


def sources_text(sources: Iterable[int]) -> str:
    ordered = sorted(set(sources))
    more = f" and {len(ordered) - _SOURCES_NAMED} more" if len(ordered) > _SOURCES_NAMED else ""
    return f"source{'s' * (len(ordered) > 1)} {', '.join(map(str, ordered[:_SOURCES_NAMED]))}{more}"
