"""Which of a catalogue's parameters a run reads."""

from collections.abc import Iterator, Mapping
from typing import Any

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.records import Record

Reads = set[tuple[Any, ...]]


def watched(catalogue: Catalogue, clauses: set[str], reads: Reads) -> Catalogue:
    """A copy in which reading a parameter of `clauses` adds its clause and its path to `reads`."""
    records = [_watched_record(record, reads) if record.id in clauses else record for record in catalogue]
    return Catalogue(catalogue.edition, records, catalogue.samples, catalogue.notes, catalogue.withdrawn.values())


def _watched_record(original: Record, reads: Reads) -> Record:
    record = Record(original.document)
    record.limits = _Watched(original.limits, (record.id,), reads)
    record.parameters = _Watched(original.parameters, (record.id,), reads)
    return record


class _Watched(dict[Any, Any]):
    def __init__(self, content: Mapping[Any, Any], path: tuple[Any, ...], reads: Reads) -> None:
        super().__init__(
            (key, _Watched(value, (*path, key), reads) if isinstance(value, dict) else value)
            for key, value in content.items()
        )
        self._path, self._reads = path, reads

    def __getitem__(self, key: Any) -> Any:
        self._reads.add((*self._path, key))
        return super().__getitem__(key)

    def __iter__(self) -> Iterator[Any]:
        """Having one of its own makes `**` and `|` go through `__getitem__`."""
        return super().__iter__()

    def get(self, key: Any, default: Any = None) -> Any:
        return self[key] if key in self else default  # noqa: SIM401

    def items(self) -> Any:
        return {key: self[key] for key in self}.items()

    def values(self) -> Any:
        return [self[key] for key in self]
