"""All the records of one edition."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from conformance.catalogue.records import Part, Record, standard_order
from gbas_ref.errors import InputError

BASELINE = "baseline-2010"


class Catalogue:
    """`notes` say what an amended edition covers.

    A `withdrawn` clause is not in the edition and gets no verdict. It can still be looked up, because the checks
    of other clauses may need its numbers.
    """

    def __init__(
        self,
        edition: str,
        records: Iterable[Record],
        samples: Mapping[str, Any],
        notes: Sequence[str] = (),
        withdrawn: Iterable[Record] = (),
    ) -> None:
        self.edition = edition
        self.samples = samples
        self.notes = notes
        self.withdrawn = {record.id: record for record in withdrawn}
        self._records = {record.id: record for record in sorted(records, key=lambda each: standard_order(each.id))}

    def __iter__(self) -> Iterator[Record]:
        return iter(self._records.values())

    def __len__(self) -> int:
        return len(self._records)

    def __contains__(self, clause_id: object) -> bool:
        return clause_id in self._records

    def __getitem__(self, clause_id: str) -> Record:
        if record := self._records.get(clause_id) or self.withdrawn.get(clause_id):
            return record
        raise InputError(f"{self.edition} has no clause {clause_id}")

    def within(self, prefix: str) -> list[Record]:
        return list(self._sections.get(prefix, ()))

    def find(self, text: str) -> list[Record]:
        """The clause or section that a user typed, in any case, and with or without Appendix B's prefix."""
        typed = text.strip().rstrip(".").upper()
        if found := self.within(text) or self.within(typed) or self.within(f"B-{typed}"):
            return found
        if gone := next((each for each in (typed, f"B-{typed}") if each in self.withdrawn), None):
            raise InputError(f"{gone} is withdrawn in {self.edition}")
        parent = typed
        while "." in parent:
            parent = parent.rpartition(".")[0]
            if near := self.within(parent) or self.within(f"B-{parent}"):
                listed = ", ".join(record.id for record in near[:6])
                raise InputError(f"{self.edition} has no clause {text!r}; near it are {listed}")
        raise InputError(f"{self.edition} has no clause {text!r}; identifiers look like B-3.6.5.1 or 3.7.3.5.2")

    def named(self, text: str) -> Record:
        """The one clause that a user typed."""
        found = self.find(text)
        if found[0].id.upper().removeprefix("B-") != text.strip().rstrip(".").upper().removeprefix("B-"):
            below = ", ".join(record.id for record in found[:6])
            raise InputError(f"{text} is a section; name each of its clauses, such as {below}")
        return found[0]

    def followed(self, record: Record, part: Part) -> list[Record]:
        """The requirements from which `part` takes its verdict."""
        found = {each.id: each for prefix in part.follows for each in self.within(prefix)}
        return [each for each in found.values() if each is not record and each.level == "shall"]

    @cached_property
    def _sections(self) -> dict[str, list[Record]]:
        sections = defaultdict(list)
        for record in self:
            prefix = record.id
            while prefix:
                sections[prefix].append(record)
                prefix = prefix.rpartition(".")[0]
        return sections

    @cached_property
    def sha256(self) -> str:
        content = [[record.document.data for record in self], self.samples]
        return hashlib.sha256(json.dumps(content).encode()).hexdigest()
