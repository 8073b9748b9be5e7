"""One run: the catalogue, the classes to judge, and the subject."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, TypeVar

from conformance.adapter import NotOffered
from conformance.catalogue.catalogue import Catalogue
from conformance.core.commands import command_text
from conformance.core.protocol import Json
from conformance.core.scopes import Target
from conformance.running.dates import today
from conformance.subjects.equipment.description import STATION
from conformance.subjects.equipment.equipment import Equipment
from conformance.subjects.implementation import Implementation
from conformance.subjects.source import Source

_Kind = TypeVar("_Kind", bound=Source)
_Value = TypeVar("_Value")


@dataclass
class Run:
    """`clauses` and `case_names` narrow the run. `arguments` repeat its edition and conditions."""

    catalogue: Catalogue
    targets: Sequence[Target]
    sources: Sequence[Source]
    clauses: frozenset[str] | None = None
    case_names: Sequence[str] = ()
    arguments: Sequence[str] = ()
    notes: Sequence[str] = ()
    strict: bool = False
    date: date = field(default_factory=today)
    _shared: dict[Hashable, Any] = field(default_factory=dict)

    def source(self, kind: type[_Kind]) -> _Kind | None:
        return next((source for source in self.sources if isinstance(source, kind)), None)

    def equipment(self, side: str = STATION) -> Equipment:
        """A run may judge a station and a receiver, and is about one of each."""
        return self.shared((Equipment, side), lambda: Equipment(side, self.sources))

    def offers(self, operation: str) -> bool:
        implementation = self.source(Implementation)
        return implementation is not None and operation in implementation.description["operations"]

    def call(self, operation: str, params: Json) -> Json:
        """Ask the implementation. Raises `NotOffered`, `Rejected` or `SubjectError`."""
        implementation = self.source(Implementation)
        if implementation is None:
            raise NotOffered(f"needs an adapter that offers {operation}")
        return implementation.call(operation, params)

    def shared(self, key: Hashable, compute: Callable[[], _Value]) -> _Value:
        """Work that several cases need, done once in this run."""
        if key not in self._shared:
            self._shared[key] = compute()
        value: _Value = self._shared[key]
        return value

    def selects(self, clause_id: str) -> bool:
        return self.clauses is None or clause_id in self.clauses

    def rerun_command(self, target: Target, clause_id: str, case_name: str) -> str:
        subject = [argument for source in self.sources for argument in source.arguments()]
        narrowed = ["--clause", clause_id, "--case", case_name]
        return command_text(["gbas", "run", "--class", target.designation, *self.arguments, *subject, *narrowed])
