"""From a class or a full designation, and what is known of the subject, to a target."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from conformance.catalogue.locations import SCHEMA_DIRECTORY
from conformance.core.scopes import CLASSES, Target
from conformance.core.yaml_file import load_yaml
from gbas_ref.classification import RANGING_SOURCE_TYPES, AirborneClassification, FacilityClassification
from gbas_ref.errors import InputError

_CLASS = re.compile(r"(FAST|GFC|GAEC)[\s_=–-]*([A-D]{1,4})\s*(/.*)?")


@cache
def known_conditions() -> dict[str, dict[str, Any]]:
    return dict(load_yaml(SCHEMA_DIRECTORY / "conditions.yaml").data)


def check_condition(name: str) -> None:
    if name not in known_conditions():
        raise InputError(f"no condition {name!r}; the conditions are {', '.join(known_conditions())}")


def parse_target(text: str, stated: Mapping[str, bool] | None = None) -> Target:
    """A designation with several letters is judged as its highest class."""
    match = _CLASS.fullmatch(text.strip().upper())
    if match is None:
        raise InputError(
            f"no class {text!r}; choose from {', '.join(CLASSES)}, "
            "or give a full designation such as 'FAST CD/G1/0/H' or 'GAEC CD/G1'"
        )
    kind, letters = match[1].replace("GFC", "FAST"), "".join(sorted(set(match[2])))
    name = f"{kind} {letters[-1]}"
    includes = frozenset(f"GAEC {letter}" for letter in letters) if kind == "GAEC" else frozenset([name])
    designation, conditions = _designated(kind, letters, match[3])
    conditions |= _settled_by_class(includes)
    for condition, value in (stated or {}).items():
        check_condition(condition)
        if conditions.setdefault(condition, value) != value:
            raise InputError(f"{condition} is always {'no' if value else 'yes'} for {designation}")
    return Target(name, designation, includes, {"gps": True, **conditions})


def with_observed(target: Target, observed: Mapping[str, bool]) -> Target:
    """Add what the subject shows of itself. A feature that is seen or stated counts as present."""
    conditions = {name: value or target.conditions.get(name, False) for name, value in observed.items()}
    return replace(target, conditions={**target.conditions, **conditions, **_settled_by_class(target.includes)})


def _settled_by_class(classes: frozenset[str]) -> dict[str, bool]:
    return {
        name: any(values)
        for name, condition in known_conditions().items()
        if (values := [value for each, value in condition.get("settled", {}).items() if each in classes])
    }


def _designated(kind: str, letters: str, rest: str | None) -> tuple[str, dict[str, bool]]:
    conditions = {}
    if rest or len(letters) > 1:
        conditions["gast-a-or-b"] = "A" in letters or "B" in letters
        conditions |= {"gast-c-or-d": "C" in letters or "D" in letters} if kind == "FAST" else {}
    if not rest:
        return f"{kind} {letters}", conditions
    parse = FacilityClassification.parse if kind == "FAST" else AirborneClassification.parse
    parsed = parse(f"{kind} {letters}{rest}")
    for constellation, number in RANGING_SOURCE_TYPES.items():
        conditions[constellation.lower()] = number in parsed.ranging_source_types
    if not (conditions["gps"] or conditions["glonass"]):
        raise InputError(f"{kind} {parsed} has neither GPS (G1) nor GLONASS (G3); write several sources as G1G3")
    if isinstance(parsed, FacilityClassification):
        conditions["positioning"] = parsed.positioning_radius_nm > 0
        conditions["elliptical"] = parsed.polarization == "E"
    return f"{kind} {parsed}", conditions
