"""All the records of one edition."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any

from conformance.catalogue.records import Part, Record, is_within, standard_order
from gbas_ref.errors import InputError

BASELINE = "baseline-2010"


class Catalogue:
    def __init__(self, edition: str, records: Iterable[Record], samples: Mapping[str, Any]) -> None:
        self.edition = edition
        self.samples = samples
        self._records = {record.id: record for record in sorted(records, key=lambda each: standard_order(each.id))}

    def __iter__(self) -> Iterator[Record]:
        return iter(self._records.values())

    def __len__(self) -> int:
        return len(self._records)

    def __contains__(self, clause_id: object) -> bool:
        return clause_id in self._records

    def __getitem__(self, clause_id: str) -> Record:
        if clause_id not in self._records:
            raise InputError(f"{self.edition} has no clause {clause_id}")
        return self._records[clause_id]

    def within(self, prefix: str) -> list[Record]:
        return [record for record in self if is_within(record.id, prefix)]

    def find(self, text: str) -> list[Record]:
        """The clause or section that a user typed, in any case, and with or without Appendix B's prefix."""
        typed = text.strip().rstrip(".").upper()
        if found := self.within(text) or self.within(typed) or self.within(f"B-{typed}"):
            return found
        parent = typed
        while "." in parent:
            parent = parent.rpartition(".")[0]
            if near := self.within(parent) or self.within(f"B-{parent}"):
                listed = ", ".join(record.id for record in near[:6])
                raise InputError(f"{self.edition} has no clause {text!r}; near it are {listed}")
        raise InputError(f"{self.edition} has no clause {text!r}; identifiers look like B-3.6.5.1 or 3.7.3.5.2")

    def followed(self, record: Record, part: Part) -> list[Record]:
        """The requirements from which `part` takes its verdict."""
        found = {each.id: each for prefix in part.follows for each in self.within(prefix)}
        return [each for each in found.values() if each is not record and each.level == "shall"]

    @cached_property
    def sha256(self) -> str:
        content = [[record.document.data for record in self], self.samples]
        return hashlib.sha256(json.dumps(content).encode()).hexdigest()
