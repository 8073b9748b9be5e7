"""A decoded message against the ranges in the records' tables."""

from collections.abc import Iterator, Mapping
from typing import Any

from conformance.catalogue.catalogue import Catalogue

_CLAUSES_WITH_TABLES = ("B-3.6.6", "B-3.6.4.3.2.1", "B-3.6.4.3.2.2", "B-3.6.4.5.1")
_ROUNDING = 1e-12


class FieldRanges:
    def __init__(self, catalogue: Catalogue) -> None:
        self._tables: dict[str, list[Mapping[str, Any]]] = {}
        for clause_id in _CLAUSES_WITH_TABLES:
            self._tables |= catalogue[clause_id].parameters["tables"]

    def faults(self, table: str, item: object) -> Iterator[str]:
        """A special code, which is decoded as None, is in range."""
        for row in self._tables[table]:
            if "repeat" in row:
                for each in getattr(item, row["repeat"]):
                    yield from self.faults(row["table"], each)
            elif "low" in row and all(getattr(item, name) in values for name, values in row.get("if", {}).items()):
                name = row.get("field") or f"the number of {row['count']}"
                value = getattr(item, name) if "field" in row else len(getattr(item, row["count"]))
                if value is not None and not row["low"] - _ROUNDING <= value <= row["high"] + _ROUNDING:
                    yield f"{name} is {value:.12g}, should be {row['low']:g} to {row['high']:g}"
