"""An approach through a moving wedge. Time zero is when the error counts: for GAST D, at the threshold.

Only motion across the front changes a delay, so every place is a distance up the wedge's slope. The two lines of
sight are parallel, and the aircraft's pierce point moves as the aircraft does.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gbas_ref.analysis.ionosphere.monitors import ON_THE_GROUND, Monitors
from gbas_ref.analysis.study import Airborne
from gbas_ref.analysis.wedge import WedgeModel
from gbas_ref.protocols.projection import Floats
from gbas_ref.protocols.smoothing import SHORT_SMOOTHING_S

M_PER_M_IN_MM_KM = 1e-6
# No GPS satellite above 5° moves its pierce point faster over the ground.
FASTEST_PIERCE_POINT_M_S = 650.0


@dataclass(frozen=True)
class SpeedProfile:
    """Ground speeds at rising times that end at zero, joined by straight lines.

    The aircraft flies along the runway's heading, and held the first speed before the first time. Its monitors are
    credited only from that time on.
    """

    name: str
    times_s: tuple[float, ...]
    speeds_m_s: tuple[float, ...]

    def positions_m(self, times_s: Floats) -> Floats:
        """Along the runway's heading, from where the aircraft is at time zero."""
        knots_s = np.unique(np.concatenate([times_s, self.times_s]))
        speeds_m_s = np.interp(knots_s, self.times_s, self.speeds_m_s)
        flown_m = np.append(0.0, np.cumsum(np.diff(knots_s) * (speeds_m_s[1:] + speeds_m_s[:-1]) / 2))
        return np.asarray(np.interp(times_s, knots_s, flown_m - np.interp(0.0, knots_s, flown_m)))

    def ending_short_by(self, distance_m: float) -> "SpeedProfile":
        """The same flight, with time zero about that far before the threshold."""
        early_s = distance_m / self.speeds_m_s[-1]
        times_s = [*(each for each in self.times_s if each < -early_s), -early_s]
        speeds_m_s = np.interp(times_s, self.times_s, self.speeds_m_s).tolist()
        return SpeedProfile(self.name, tuple(each + early_s for each in times_s), tuple(speeds_m_s))


# Both land at the 160 kt of D 7.5.13.1. The rest is an assumption.
ASSUMED_PROFILES = (
    SpeedProfile("steady", (-180.0, 0.0), (Airborne().speed_m_s,) * 2),
    SpeedProfile("slowing", (-180.0, -50.0, 0.0), (150.0, Airborne().speed_m_s, Airborne().speed_m_s)),
)


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """A wedge stays undetected while no monitor's statistic is more than `k_md` sigmas above its threshold.

    The station has `time_to_flag_s` to report it. The aircraft's correction is fresh, or `correction_age_s` old.
    """

    threat: WedgeModel
    monitors: Monitors
    k_md: float
    profiles: tuple[SpeedProfile, ...] = ASSUMED_PROFILES
    pierce_point_speed_m_s: float = FASTEST_PIERCE_POINT_M_S
    smoothing_s: int = SHORT_SMOOTHING_S
    time_to_flag_s: float = 1.5
    correction_age_s: float = 2.0

    @property
    def fastest_drift_m_s(self) -> float:
        return self.threat.fastest_m_s_at(0) + self.pierce_point_speed_m_s

    def steepest_mm_km(self, wedges: "Wedges") -> Floats:
        """The pierce point may move against the front, so each speed class reaches that much further."""
        slowest_front_m_s = np.abs(wedges.drift_m_s) - self.pierce_point_speed_m_s
        by_class = [
            np.where(slowest_front_m_s <= each["up_to_m_s"], each["steepest_mm_km"], 0.0)
            for each in self.threat.speed_classes
        ]
        by_delay = self.threat.most_delay_m / wedges.width_m / M_PER_M_IN_MM_KM
        return np.asarray(np.minimum(np.max(by_class, axis=0), by_delay))

    def credited_s(self, name: str, profile: SpeedProfile) -> tuple[float, float]:
        """The first and last time at which that monitor's statistic counts."""
        monitor = self.monitors.present[name]
        if name in ON_THE_GROUND:
            return monitor.credited_s(self.time_to_flag_s)
        first_s, last_s = monitor.credited_s()
        return min(max(first_s, profile.times_s[0]), last_s), last_s


class Wedges(NamedTuple):
    """Any number of wedges, without their slopes: every error and statistic is proportional to the slope.

    `cosine` is that of the angle from the runway's heading to the way up the slope. The station's pierce point
    climbs the slope at `drift_m_s`, which is its own velocity less the front's. At time zero it is `station_m` past
    the wedge's foot, and the aircraft's is `offset_m` further on.
    """

    cosine: Floats
    drift_m_s: Floats
    width_m: Floats
    station_m: Floats
    offset_m: Floats

    def taken(self, index: slice) -> "Wedges":
        return Wedges._make(each[index] for each in self)

    def climbed_m(self, times_s: Floats, positions_m: Floats) -> tuple[Floats, Floats]:
        """How far the station's and the aircraft's pierce points are up the slope, by (time, wedge)."""
        motion = np.column_stack([np.ones_like(times_s), times_s, positions_m])
        station = motion[:, :2] @ np.array([self.station_m, self.drift_m_s])
        aircraft = motion @ np.array([self.station_m + self.offset_m, self.drift_m_s, self.cosine])
        for each in (station, aircraft):
            np.minimum(np.maximum(each, 0.0, out=each), self.width_m, out=each)
        return station, aircraft
