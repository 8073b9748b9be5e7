"""Messages for an encoder, each with one value outside its table's range."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from conformance.catalogue.message_tables import step_of
from conformance.core.protocol import Json
from conformance.running.run import Run
from conformance.suite.builders.table_rows import Placement
from conformance.suite.builders.vectors import Vector


def out_of_range_vectors(placement: Placement, row: Json, run: Run) -> Iterator[Vector]:
    """Nothing negative is tried where the range starts at zero, and no value that a special code stands for."""
    build = next((build for key, build in _BUILDERS.items() if row.get(key)), _code_vectors)
    for side, limit, sign in (("above", row.get("high"), 1), ("below", row.get("low"), -1)):
        if limit and _stepped(row, limit, sign) != row.get("special_code_stands_for"):
            yield from build(placement, row, run, f"{side}-its-range", limit, sign)


def _measured_vectors(
    placement: Placement, row: Json, run: Run, label: str, limit: float, sign: int
) -> Iterator[Vector]:
    """A value that would wrap round may be refused or held at the limit, and a sigma may be marked invalid.

    One step above a sigma's range is the code for invalid, so it takes two to wrap round.
    """
    safe = [limit, None] if row["field"].startswith("sigma") else [limit]
    acceptable = [placement.field_case(run, row, "", value).message for value in safe]
    for distance, steps in _distances(row):
        given = placement.field_case(run, row, f"{distance}-{label}", _stepped(row, limit, sign * steps))
        yield from given.encoding_vectors(run, acceptable)


def _or_more_vectors(
    placement: Placement, row: Json, run: Run, label: str, limit: float, sign: int
) -> Iterator[Vector]:
    """The highest code stands for any larger value. A station may see to that before its encoder."""
    highest = placement.field_case(run, row, "", limit).message
    for distance, steps in _distances(row):
        value = _stepped(row, limit, sign * steps)
        given = placement.field_case(run, row, f"{distance}-{label}", value, may_reject=False)
        doubt = f"{row['field']} of {value} is refused, though the code of {limit} stands for it"
        yield from (replace(each, doubt_if_rejected=doubt) for each in given.encoding_vectors(run, [highest]))


def _configured_vectors(
    placement: Placement, row: Json, run: Run, label: str, limit: float, sign: int
) -> Iterator[Vector]:
    """A station may never be given such a value, so to send it on is no proof of a fault."""
    value = _stepped(row, limit, sign)
    safe = [limit, value - sign * row["period"]] if "period" in row else [limit]
    acceptable = [placement.field_case(run, row, "", each).message for each in safe]
    doubt = f"{row['field']} of {value} is outside its range, and is neither refused nor held at {limit}"
    for vector in placement.field_case(run, row, f"just-{label}", value).encoding_vectors(run, acceptable):
        yield replace(vector, doubt=doubt)


def _code_vectors(placement: Placement, row: Json, run: Run, label: str, limit: int, sign: int) -> Iterator[Vector]:
    """An identifier or a code that is held at its limit names something else, so it can only be refused."""
    case = placement.field_case(run, row, f"just-{label}", limit + sign)
    yield from case.forbidden_vectors(run, f"{row['field']} of {limit + sign}")


def _count_vectors(placement: Placement, row: Json, run: Run, label: str, limit: int, sign: int) -> Iterator[Vector]:
    name, items, count = row["count"], placement.items(run, row), limit + sign
    if count <= len(items):
        case = placement.case(run, f"number-of-{name}-{label}", {name: items[:count]})
        yield from case.forbidden_vectors(run, f"a list of {count} {name}")


def _distances(row: Json) -> list[tuple[str, int]]:
    return [("just", 1), ("two-steps", 2), ("far", 2 ** row["bits"] // 4)]


def _stepped(row: Json, limit: float, steps: int) -> float:
    """An integer stays one, as the operation's schema asks."""
    value = limit + steps * step_of(row)
    return round(value) if value.is_integer() else float(f"{value:.12g}")


# By the first of these keys that a row has
_BUILDERS: dict[str, Callable[..., Iterator[Vector]]] = {
    "count": _count_vectors,
    "measured": _measured_vectors,
    "or_more": _or_more_vectors,
    "step": _configured_vectors,
    "step_arcsec": _configured_vectors,
}
