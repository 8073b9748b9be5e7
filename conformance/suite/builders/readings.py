"""A figure against its limit, and the bench readings of a clause's figures."""

from collections.abc import Iterator
from typing import NamedTuple

from conformance.catalogue.records import Record
from conformance.subjects.evidence.units import Figure
from gbas_ref.errors import InputError
from gbas_ref.files.tables import Row, column_name

COLUMNS = ("clause", "figure", "value", "unit")
# A third of 25 kHz is written as 8.33 kHz.
_ROUNDING_SHARE = 0.005


class Reading(NamedTuple):
    name: str
    value: float
    place: str

    def shortfalls(self, record: Record) -> Iterator[str]:
        if demand := unmet_demand(record, self.name, self.value):
            yield f"{self.name} is {self.value:.10g} {record.limits[self.name].unit} at {self.place}, should {demand}"


def unmet_demand(record: Record, name: str, value: float) -> str:
    """What the figure should do, or nothing if it does."""
    limit = record.limits[name]
    if not limit.allows(value):
        return f"be {limit}"
    if value and name in record.parameters.get("must_divide_their_limit", ()):
        steps = limit.value / value
        if abs(steps - round(steps, 0)) > _ROUNDING_SHARE * steps:
            return f"go a whole number of times into {limit.value:g} {limit.unit}"
    return ""


def reading_in(row: Row, record: Record) -> Reading:
    name, value = column_name(row.text("figure")), row.number("value")
    if name not in record.limits:
        raise row.error(f"{record.id} has no figure {name!r}; its figures are {', '.join(record.limits)}")
    # An instrument gives an error with its sign, and the limit is on either side.
    figure = Figure(abs(value) if name.endswith("_error") else value, row.text("unit"))
    try:
        return Reading(name, figure.value_in(record.limits[name].unit), f"{row.header.path}:{row.line}")
    except InputError as error:
        raise row.error(f"{name}: {error.cause}") from None
