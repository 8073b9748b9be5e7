"""The limits of 3.7.3.5.4 that a flight inspection is held to, in the unit of its table."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from conformance.running.run import Run
from conformance.subjects.evidence.data import Data
from gbas_ref.files.tables import column_name

HORIZONTAL, VERTICAL = "horizontal", "vertical"

_CLAUSE = "3.7.3.5.3.1"
_PREFIX = "field_strength_"
_UNITS = ("dBW/m2", "dBm/m2", "V/m", "mV/m", "uV/m", "dBuV/m")


@dataclass(frozen=True)
class FieldStrength:
    """A point above `strongest` fails only if the user stated that limit. `is_checked` says that the unit is known."""

    column: str
    unit: str
    weakest: float
    strongest: float
    strongest_is_stated: bool
    is_checked: bool
    remarks: tuple[str, ...]

    def __str__(self) -> str:
        return f"the limits of {self.weakest:.6g} to {self.strongest:.6g} {self.unit}"


def polarization_of(data: Data, run: Run) -> str:
    """At a GBAS/E station, a stated minimum below the horizontal one is taken for the vertical one."""
    if data.get("polarization"):
        return str(data["polarization"])
    stated = data.get("field_strength", {})
    horizontal = _defaults(run, HORIZONTAL).get(_key(stated.get("unit", "")))
    is_lower = horizontal is not None and stated.get("at_least", math.inf) < horizontal[0]
    return VERTICAL if is_lower and is_elliptical(run) else HORIZONTAL


def is_elliptical(run: Run) -> bool:
    return any(target.conditions.get("elliptical") for target in run.targets)


def field_strength_of(data: Data, run: Run) -> FieldStrength:
    """The heading carries the unit, so that the points and the limits cannot be in different ones."""
    stated = data.get("field_strength", {})
    columns = {_key(name.removeprefix(_PREFIX)): name for name in data.headings("height_m") if name.startswith(_PREFIX)}
    unit = stated.get("unit") or next((each for each in _UNITS if _key(each) in columns), _UNITS[0])
    default = _defaults(run, polarization_of(data, run)).get(_key(unit))
    if default is None and not {"at_least", "at_most"} <= stated.keys():
        cause = f"give field_strength with at_least and at_most, or the field strength in one of {', '.join(_UNITS)}"
        raise data.entry.error(cause, ["field_strength"])
    least, most = default or (-math.inf, math.inf)
    weakest, strongest = max(stated.get("at_least", least), least), stated.get("at_most", most)
    if stated.get("at_least", weakest) >= strongest:
        raise data.entry.error("at_least must be less than at_most", ["field_strength"])
    remarks = []
    if default is None:
        remarks.append(f"The stated field strength limits, in {unit}, cannot be compared with those of 3.7.3.5.4.")
    elif stated.get("at_least", least) < least:
        remarks.append(f"The points are held to {least:.6g} {unit}, since the stated minimum is below the standard's.")
    column = columns.get(_key(unit), _PREFIX + _key(unit))
    return FieldStrength(column, unit, weakest, strongest, "at_most" in stated, default is not None, tuple(remarks))


def _defaults(run: Run, polarization: str) -> Mapping[str, tuple[float, float]]:
    limits = run.catalogue[_CLAUSE].parameters.get("field_strength") if _CLAUSE in run.catalogue else None
    if limits is None:
        return {}
    density, volts = limits[polarization]["dbw_m2"], limits[polarization]["v_m"]
    in_units = (
        density,
        [each + 30 for each in density],
        *([round(each * scale, 9) for each in volts] for scale in (1, 1e3, 1e6)),
        [20 * math.log10(each * 1e6) for each in volts],
    )
    return {_key(unit): (low, high) for unit, (low, high) in zip(_UNITS, in_units, strict=True)}


def _key(unit: str) -> str:
    return column_name(unit.replace("^", "")).replace("²", "2").replace("μ", "u")
