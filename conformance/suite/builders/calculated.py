"""Vectors whose expected values are calculated, and whose scope follows from their input."""

from conformance.catalogue.catalogue import Catalogue
from conformance.core.protocol import Json
from conformance.core.scopes import EVERYWHERE, Scope, when
from conformance.suite.builders.vectors import Vector
from conformance.suite.oracles import ranges, solutions

SOURCE = "a plain calculation from the records' numbers"

CALCULATIONS = ranges.CALCULATIONS | solutions.CALCULATIONS

SERVICE_SCOPES = {
    "A": Scope.of(["GAEC A"]),
    "B": Scope.of(["GAEC B"]),
    "C": Scope.of(["GAEC C", "GAEC D"]),
    "D": Scope.of(["GAEC D"]),
    "positioning": when("positioning"),
}

_OPTIONAL_RESULTS = frozenset(["s_t", *(f"{level}_h{fault}_m" for level in ("vpl", "lpl", "hpl") for fault in "01")])


def calculated(
    name: str,
    operation: str,
    params: Json,
    catalogue: Catalogue,
    tolerance: float,
    scope: Scope = EVERYWHERE,
    part: str | None = None,
) -> Vector:
    calculate = CALCULATIONS[operation]
    expected = calculate(catalogue, **params)

    def expected_given(answer: Json) -> Json:
        return solutions.allowing_for(answer, params, lambda changed: calculate(catalogue, **changed))

    return Vector(
        name=name,
        part=part,
        scope=scope & scope_of(params, catalogue),
        operation=operation,
        params=params,
        expected=expected,
        source=SOURCE,
        tolerance=tolerance,
        optional=_OPTIONAL_RESULTS,
        expected_given=expected_given if "sources" in params else None,
        also_accepted=[{"sigma_tropo_m": -expected["sigma_tropo_m"]}]
        if params.get("height_m", 0) < 0 and "sigma_tropo_m" in expected
        else [],
    )


def scope_of(params: Json, catalogue: Catalogue) -> Scope:
    """The classes that have the request's service type, and the conditions that its sources need."""
    scope = SERVICE_SCOPES.get(params.get("service_type", ""), EVERYWHERE)
    if "constellation" in params:
        scope &= when(params["constellation"].lower())
    for source in params.get("sources", ()):
        constellation = solutions.constellation(catalogue, source)
        # A GPS identifier is only a label here, so a receiver without GPS still gets the case.
        if constellation != "GPS":
            scope &= when(constellation.lower())
        if not source["b_values_m"]:
            scope &= when("type-101")
    return scope
