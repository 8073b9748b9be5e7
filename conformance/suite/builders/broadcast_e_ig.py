"""The E_IG that a station's broadcast gives at each of its GAST D thresholds."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from conformance.catalogue.records import Limit
from conformance.messages.values import FasDataSet
from conformance.subjects.broadcast.station_data import Distinct, StationData
from conformance.subjects.broadcast.tally import Tally
from conformance.subjects.content.fields import e_ig_line
from conformance.suite.builders.distinct_data import GAST_D_DESIGNATORS, name_of, threshold_distance_km
from gbas_ref.protocols.residual_gradient import e_ig_m

ZEROS = "Y_EIG and M_EIG are both zero, as at a station that does not broadcast them"
_MOST_SETTINGS = 50


@dataclass(frozen=True)
class Threshold:
    approach: Distinct[FasDataSet]
    distance_km: float
    e_ig_m: float

    def __str__(self) -> str:
        return f"{name_of(self.approach.item)}: E_IG is {self.e_ig_m:.3f} m at {self.distance_km:.3f} km"


class BroadcastEig:
    """Each threshold has the largest E_IG that any Type 2 of the recording gives it.

    Zeros would claim that no gradient can ever go unreported, so they are taken as no claim at all.
    """

    def __init__(self, station: StationData) -> None:
        lines = [
            (seen, e_ig_line(block))
            for seen in station.type_2
            for block in seen.item.additional_blocks
            if block.block_number == 3
        ]
        self.zeros = [seen for seen, line in lines if not any(line)]
        settings = {
            (seen.item.latitude_deg, seen.item.longitude_deg, seen.item.height_m, *line): seen.item
            for seen, line in lines
            if any(line)
        }
        self._untested = "no FAS block is for GAST D"
        if not 0 < len(settings) <= _MOST_SETTINGS:
            self._untested = "the recording has no steady Type 2 with additional data block 3"
            self._untested = ZEROS if self.zeros and not settings else self._untested
            settings = {}
        self.thresholds: list[Threshold] = []
        self._by_setting_m: list[list[float]] = []
        for seen in station.approaches if settings else ():
            if seen.item.approach_performance_designator in GAST_D_DESIGNATORS:
                found = []
                for (*_, y_eig_m, m_eig_m_per_km), type_2 in settings.items():
                    distance_km = threshold_distance_km(type_2, seen.item)
                    found.append(Threshold(seen, distance_km, e_ig_m(y_eig_m, m_eig_m_per_km, distance_km)))
                self.thresholds.append(max(found, key=lambda each: each.e_ig_m))
                self._by_setting_m.append([each.e_ig_m for each in found])

    @property
    def largest_m(self) -> float:
        return max((each.e_ig_m for each in self.thresholds), default=0.0)

    def largest_at(self, path_ids: Collection[str]) -> float:
        named = (each for each in self.thresholds if each.approach.item.reference_path_id.strip() in path_ids)
        return max((each.e_ig_m for each in named), default=0.0)

    @property
    def least_m(self) -> float:
        """Each version of Type 2 gives a largest E_IG over the thresholds. This is the least of those."""
        return min(map(max, zip(*self._by_setting_m, strict=True)), default=0.0)

    def farthest_below(self, y_eig_m: float, m_eig_m_per_km: float, rounding_m: float) -> Threshold | None:
        """The threshold at which any Type 2 gives an E_IG farthest below that line, if there is one."""
        least = [
            replace(each, e_ig_m=min(all_m)) for each, all_m in zip(self.thresholds, self._by_setting_m, strict=True)
        ]

        def shortfall_m(threshold: Threshold) -> float:
            return e_ig_m(y_eig_m, m_eig_m_per_km, threshold.distance_km) - threshold.e_ig_m

        return max((each for each in least if shortfall_m(each) > rounding_m), key=shortfall_m, default=None)

    def against(self, limit: Limit) -> Tally:
        tally = Tally("GAST D threshold", self._untested)
        tally.checked = len(self.thresholds)
        for each in self.thresholds:
            if not limit.allows(each.e_ig_m):
                tally.fail(each.approach.burst, f"{each}, should be {limit}", each.e_ig_m)
        for seen in self.zeros:
            tally.leave_open(seen.burst, ZEROS, seen.count)
        return tally
