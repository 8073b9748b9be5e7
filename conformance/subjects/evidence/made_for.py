"""The station that an analysis or an evaluation assumed, against the one that is judged."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from conformance.core.yaml_file import Document
from conformance.subjects.equipment.approaches import Approach, distance_m
from conformance.subjects.equipment.description import LABELS, Position, read_gad
from conformance.subjects.equipment.equipment import Equipment
from gbas_ref.errors import InputError

# Our assumptions. A study's place is often rounded, and an evaluation's is that of an antenna.
SAME_SITE_M = 10_000
_SAME_DISTANCE_M = 50
_SAME_ANGLE_DEG = 0.05


@dataclass(frozen=True)
class MadeFor:
    """`facts` has keys of `LABELS`. Each of `approaches` has a distance, a glide path angle or both.

    `e_ig_line` is the Y_EIG and M_EIG for which a risk was worked out.
    """

    origin: str = ""
    place: Position | None = None
    facts: Mapping[str, Any] = field(default_factory=dict)
    approaches: tuple[Mapping[str, float], ...] = ()
    e_ig_line: tuple[float, float] | None = None
    farthest_aircraft_m: float = math.inf

    @classmethod
    def read(cls, entry: Document) -> "MadeFor":
        data = entry.data
        place = Position(data["latitude_deg"], data["longitude_deg"], 0) if "latitude_deg" in data else None
        line = (data["y_eig_m"], data["m_eig_m_per_km"]) if "y_eig_m" in data else None
        approaches, farthest_m = tuple(data.get("approaches", ())), data.get("farthest_aircraft_m", math.inf)
        facts = read_gad(entry)
        if "frequency_mhz" in data:
            facts["frequency_mhz"] = float(data["frequency_mhz"])
        if "slots" in data:
            facts["slots"] = "".join(sorted(set(data["slots"])))
        return cls(f"{entry.file}:{entry.line}", place, facts, approaches, line, farthest_m)

    def check_same_site(self, other: "MadeFor") -> None:
        """Each may be as far from the station as `check_site` allows."""
        if self.place and other.place and (apart_m := distance_m(self.place, other.place)) > 2 * SAME_SITE_M:
            raise InputError(
                f"a run is about one station, but {self.origin} and {other.origin} were made for places "
                f"{apart_m / 1000:.0f} km apart"
            )

    def check_site(self, station: Equipment) -> None:
        for point in station.values("reference_point")[:1]:
            if self.place and (apart_m := distance_m(self.place, point._replace(height_m=0))) > SAME_SITE_M:
                raise InputError(
                    f"a run is about one station, but {self.origin} was made for {self.place.latitude_deg:g}°, "
                    f"{self.place.longitude_deg:g}°, which is {apart_m / 1000:.0f} km from the reference point "
                    f"at {point}"
                )

    def mismatch(self, station: Equipment) -> str:
        """Why it says nothing of this station, or nothing if it may."""
        others = [
            f"it was made for {LABELS[name]} {assumed}, and the station has {real}"
            for name, assumed in self.facts.items()
            for real in station.values(name)
            if real != assumed
        ]
        beyond = [
            f"it was made for aircraft within {self.farthest_aircraft_m:g} m, and {each.name} is at {metres:.0f} m"
            for each in station.approaches
            if each.may_be_gast_d and (metres := each.distance_m or 0) > self.farthest_aircraft_m
        ]
        return "; ".join([*others, *beyond[:1]])

    def covers(self, approach: Approach) -> bool:
        def near(assumed: float | None, real: float | None, tolerance: float) -> bool:
            return assumed is None or real is None or abs(assumed - real) <= tolerance

        return any(
            near(each.get("distance_m"), approach.distance_m, _SAME_DISTANCE_M)
            and near(each.get("glide_path_angle_deg"), approach.glide_path_angle_deg, _SAME_ANGLE_DEG)
            for each in self.approaches
        )
