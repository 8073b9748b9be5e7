"""A decoded message against the ranges in the records' tables."""

from collections.abc import Iterator

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.message_tables import Row
from conformance.messages.codes import SPARE
from conformance.messages.decoder import decoder_of

_ROUNDING = 1e-12
# Another part of its clause judges this one's spare code.
_ACCURACY_DESIGNATOR = "accuracy_designator"


class FieldRanges:
    def __init__(self, catalogue: Catalogue) -> None:
        self._tables = decoder_of(catalogue).tables.rows

    def faults(self, table: str, item: object) -> Iterator[str]:
        """A special code, which is decoded as None, is in range."""
        for row in self._tables[table]:
            if "repeat" in row:
                for each in getattr(item, row["repeat"]):
                    yield from self.faults(row["table"], each)
            elif "count" in row:
                yield from _faults(row, f"the number of {row['count']}", len(getattr(item, row["count"])))
            elif "field" in row and all(getattr(item, name) in each for name, each in row.get("if", {}).items()):
                value = getattr(item, row["field"])
                for each in value if "times" in row else [value]:
                    yield from _faults(row, row["field"], each)


def _faults(row: Row, name: str, value: float | str | None) -> Iterator[str]:
    if "codes" in row and value == SPARE and SPARE not in row["codes"] and name != _ACCURACY_DESIGNATOR:
        yield f"{name} has a spare code"
    if (
        "low" in row
        and isinstance(value, int | float)
        and not row["low"] - _ROUNDING <= value <= row["high"] + _ROUNDING
    ):
        yield f"{name} is {value:.12g}, should be {row['low']:g} to {row['high']:g}"
