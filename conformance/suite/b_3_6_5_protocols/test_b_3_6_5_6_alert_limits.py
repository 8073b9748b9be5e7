"""B-3.6.5.6.1: Tables B-68 and B-69 at and beside each breakpoint."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import replace

from conformance.catalogue.records import Record
from conformance.core.findings import Finding
from conformance.core.protocol import Json
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.suite.builders.calculated import calculated
from conformance.suite.builders.vectors import Vector, verify
from conformance.suite.oracles.ranges import METRES_PER_FOOT, alert_limit_growth_m, alert_limits

_TOLERANCE_M = 0.001
_BESIDE = 0.5
_ROUNDING_M = 1e-9
_NEAR = {"fasval_m": 10.0, "faslal_m": 40.0, "height_m": 30.0, "distance_m": 300.0, "off_course": False}


def table_points(record: Record, run: Run) -> Iterator[Vector]:
    """One table is walked while the other stays on its flat row, so a mix-up of the two shows."""
    lateral, vertical = record.parameters["lateral"], record.parameters["vertical"]
    points: dict[str, Json] = {f"lal-at-{each:g}-m": {"distance_m": each} for each in _positions(lateral)}
    points |= {f"val-at-{each:g}-ft": {"height_m": round(each * METRES_PER_FOOT, 6)} for each in _positions(vertical)}
    other_limits = {"fasval_m": 7.3, "faslal_m": 17.4}
    points |= {
        "other-limits-near": other_limits,
        "other-limits-on-the-slopes": other_limits | {"height_m": 250.0, "distance_m": 4400.0},
        "other-limits-far": other_limits | {"height_m": 900.0, "distance_m": 17000.0},
        "off-course-near": other_limits | {"off_course": True},
        "off-course-on-the-slopes": {"height_m": 250.0, "distance_m": 4400.0, "off_course": True},
    }
    for service_type, (name, changes) in itertools.product("CD", points.items()):
        params = {"service_type": service_type, **_NEAR, **changes}
        vector = calculated(f"{name}-gast-{service_type.lower()}", "alert_limits", params, run.catalogue, _TOLERANCE_M)
        heights_m = [params["height_m"] + nudge for nudge in (-_ROUNDING_M, _ROUNDING_M)]
        either_side = [alert_limits(run.catalogue, **params | {"height_m": height_m}) for height_m in heights_m]
        yield replace(
            vector, also_accepted=either_side, source="Tables B-68 and B-69", plot=_plotter(name, params, record)
        )


@clause("B-3.6.5.6.1", cases=table_points)
def test_alert_limit_tables(record: Record, case: Vector, run: Run) -> Finding:
    return verify(case, run)


def _positions(table: Json) -> list[float]:
    first, last = table["flat_up_to"], table["sloped_up_to"]
    beside = [breakpoint + offset for breakpoint in (first, last) for offset in (-_BESIDE, 0, _BESIDE)]
    return sorted([0, *beside, (first + last) // 2, 2 * last])


def _plotter(name: str, params: Json, record: Record) -> Callable[[Json], Json] | None:
    if name.startswith("lal-at"):
        limit, table, x_label, x = "lal", "lateral", "Distance from the LTP/FTP (m)", params["distance_m"]
    elif name.startswith("val-at"):
        limit, table, x_label, x = (
            "val",
            "vertical",
            "Height above the LTP/FTP (ft)",
            params["height_m"] / METRES_PER_FOOT,
        )
    else:
        return None
    broadcast_m, positions = params[f"fas{limit}_m"], _positions(record.parameters[table])
    required_m = [broadcast_m + alert_limit_growth_m(record.parameters[table], each) for each in positions]
    return lambda answer: {
        "title": f"{table.capitalize()} alert limit, with a FAS{limit.upper()} of {broadcast_m:g} m",
        "x_label": x_label,
        "y_label": f"{limit.upper()} (m)",
        "series": [
            {"label": "the standard", "style": "limit", "x": positions, "y": required_m},
            {"label": "the subject", "style": "points", "x": [x], "y": [answer[f"{limit}_m"]]},
        ],
    }
