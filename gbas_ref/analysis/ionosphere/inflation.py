"""Inflating what a station broadcasts, until no GAST C user has a geometry that a wedge makes unsafe (D 7.5.6.1.2)."""

import itertools
import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from gbas_ref.accuracy import LOWEST_ELEVATION_DEG, ground_accuracy_m
from gbas_ref.airborne.services import APPROACH_TIME_OUT_S, GAST_D_LOW_TIME_OUT_S
from gbas_ref.analysis.availability import estimate
from gbas_ref.analysis.ionosphere.encounter import Scenario
from gbas_ref.analysis.points import on_glide_path
from gbas_ref.analysis.range_errors import Ranges, ranges_of
from gbas_ref.analysis.sky import Sky, sky_at
from gbas_ref.analysis.study import DAY_S, DECISION_HEIGHT_M, Airborne, Ground, Method, Runway, Study
from gbas_ref.batch.bounds import approach_multipliers
from gbas_ref.batch.projection import largest_one_and_two, project
from gbas_ref.gnss.arrays import Flags
from gbas_ref.protocols.projection import UNKNOWNS, Floats
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S
from gbas_ref.ranging_sources import Constellation

# The step in which each is broadcast, and the largest number of steps, in the default order
PARAMETERS = {
    "sigma_pr_gnd_m": (0.02, 254),
    "sigma_vert_iono_gradient_m_per_m": (0.1e-6, 255),
    "k_md_e_gps": (0.05, 255),
    "ephemeris_decorrelation_m_per_m": (5e-6, 255),
}
LONGEST_STEP_S = 60.0
CLOSE_STEP_S = 2.0

_RANGES_AT_ONCE = 30_000
_SUSPECTS_A_PASS = 6
# An error peaks where its geometry is just usable, which is between epochs, and up to 3% above theirs.
_NEARLY_THE_LARGEST = 0.95


def gast_c_scenario(scenario: Scenario, runway: Runway) -> Scenario:
    """At 200 ft, with 100 s smoothing. Only the station monitors, and the aircraft may miss its last messages."""
    slope = math.tan(math.radians(runway.glide_path_angle_deg))
    short_m = max(DECISION_HEIGHT_M - runway.threshold_crossing_height_m, 0.0) / slope
    return replace(
        scenario,
        monitors=replace(scenario.monitors, airborne_divergence=None, dual_solution=None),
        profiles=tuple(each.ending_short_by(short_m) for each in scenario.profiles),
        smoothing_s=LONG_SMOOTHING_S,
        time_to_flag_s=-APPROACH_TIME_OUT_S,
        correction_age_s=gast_c_correction_age_s(scenario),
    )


def gast_c_correction_age_s(scenario: Scenario) -> float:
    """A GAST C receiver waits longer for the next message (B-3.6.8.3.4.1)."""
    return scenario.correction_age_s + APPROACH_TIME_OUT_S - GAST_D_LOW_TIME_OUT_S


@dataclass(frozen=True)
class Exposure:
    """The geometries at one runway end, where a wedge puts `range_error_m` on any two satellites at once.

    An aircraft may use any four or more of the satellites in view, or lack at most `most_lost` of them.
    """

    study: Study
    runway: Runway
    range_error_m: float
    slowest_m_s: float
    most_lost: int | None = None

    @property
    def times_s(self) -> Floats:
        return np.arange(0, max(self.study.duration_s, DAY_S), min(self.study.step_s, LONGEST_STEP_S), dtype=float)

    def day_of_errors_m(self, changes: Mapping[str, float]) -> tuple[Floats, Floats]:
        """By epoch, a time and its vertical error. Near the day's largest, it is the worst time within a step."""
        times_s = self.times_s
        errors_m, step_s = self.vertical_errors_m(changes, times_s), times_s[1]
        near = np.flatnonzero(errors_m > _NEARLY_THE_LARGEST * errors_m.max())
        if len(near) and step_s > CLOSE_STEP_S:
            offsets_s = CLOSE_STEP_S * np.arange(-(reach := int(step_s / CLOSE_STEP_S)), reach + 1)
            close_s, places = np.unique((times_s[near, None] + offsets_s).ravel(), return_inverse=True)
            close_m = self.vertical_errors_m(changes, close_s)[places].reshape(len(near), -1)
            times_s[near] += offsets_s[close_m.argmax(axis=1)]
            errors_m[near] = close_m.max(axis=1)
        return times_s, errors_m

    def vertical_errors_m(self, changes: Mapping[str, float], times_s: Floats) -> Floats:
        """By epoch, the largest error of any geometry whose VPL and VEB are within VAL at 200 ft.

        Small bounds are the danger here, so B values are zero, and a receiver without noise is tried too.
        """
        ground = replace(self.study.ground, k_b=0.0, **changes)  # type: ignore[arg-type]
        sky = sky_at(self.runway.site, self.runway.mask, replace(self.study.satellites, outages=()), times_s)
        quietest = replace(
            self.study.airborne,
            speed_m_s=min(self.slowest_m_s, self.study.airborne.speed_m_s),
            accuracy_designator=None,
            sigma_receiver_m=0.0,
        )
        return np.maximum(*(self._errors_m(ground, each, sky) for each in (self.study.airborne, quietest)))

    def _errors_m(self, ground: Ground, airborne: Airborne, sky: Sky) -> Floats:
        study, in_view = (
            replace(self.study, ground=ground, airborne=airborne),
            sky.gps_in_view + sky.geostationary_in_view,
        )
        point, errors_m = on_glide_path(study, self.runway, DECISION_HEIGHT_M), np.zeros(len(in_view))
        ranges = ranges_of(study, sky, self.runway.heading_deg, errors_m + point.distance_m, errors_m + point.height_m)
        multipliers = approach_multipliers(ground.reference_receivers)
        for count in np.unique(in_view[in_view >= UNKNOWNS]).tolist():
            used, alike = _subsets(count, self.most_lost), np.flatnonzero(in_view == count)
            for epochs in np.array_split(alike, min(len(alike), 1 + len(alike) * used.size // _RANGES_AT_ONCE)):
                some = Ranges._make(each[:count].take(epochs, axis=1)[:, None] for each in ranges)
                projection = project(some.x, some.y, some.z, some.weighting, used)
                s_vert = projection.s_vert(self.runway.glide_path_angle_deg)
                vpl_m = some.protection_level_m([s_vert], ground.reference_receivers, multipliers)
                veb_m = some.ephemeris_bound_m([s_vert], projection.used, ground.k_md_e_gps)
                usable = np.maximum(vpl_m, veb_m) <= point.val_m
                errors_m[epochs] = self.range_error_m * (largest_one_and_two(s_vert)[1] * usable).max(axis=0)
        return errors_m


@dataclass(frozen=True)
class Inflation:
    """The vertical errors are by runway end and epoch. Where nothing suffices, `changes` is the most there can be."""

    changes: dict[str, float]
    suffices: bool
    before_m: list[Floats]
    after_m: list[Floats]


def least_inflation(exposures: Sequence[Exposure], tolerable_m: float, order: Sequence[str]) -> Inflation:
    """One setting for the whole day. Each parameter in `order` is raised as far as it goes before the next is touched.

    The setting is chosen on the worst epochs so far, and then tried on all of them, until it holds.
    """
    settings, step = _settings(exposures[0].study.ground, order), 0
    before = after = [each.day_of_errors_m({}) for each in exposures]
    while (unsafe := max(each.max() for _, each in after) > tolerable_m) and step < len(settings) - 1:
        suspects = [
            (exposure, np.unique(times_s[np.argsort(-errors_m)[:_SUSPECTS_A_PASS]]))
            for exposure, (times_s, errors_m) in zip(exposures, after, strict=True)
        ]
        step = _first_safe(settings, step + 1, suspects, tolerable_m)
        after = [each.day_of_errors_m(settings[step]) for each in exposures]
    return Inflation(settings[step], not unsafe, [each for _, each in before], [each for _, each in after])


def availability_of(study: Study, runway: Runway) -> float:
    """D 7.5.13.1 compares the ephemeris bounds only where the approach starts, but inflation acts on them at 200 ft.

    So each epoch has the worse outage of the two places.
    """
    found = estimate(study, runway)
    if study.method != Method.GUIDANCE:
        return found.availability
    low = estimate(replace(study, method=Method.POINT, height_m=DECISION_HEIGHT_M), runway)
    outage = np.maximum(found.timeline.outage, low.timeline.outage)
    return replace(found, timeline=found.timeline._replace(outage=outage)).availability


def _first_safe(
    settings: list[dict[str, float]], first: int, suspects: list[tuple[Exposure, Floats]], tolerable_m: float
) -> int:
    def is_safe(changes: dict[str, float]) -> bool:
        return all(each.vertical_errors_m(changes, times_s).max() <= tolerable_m for each, times_s in suspects)

    return bisect_left(settings, True, first, len(settings) - 1, key=is_safe)


def _settings(ground: Ground, order: Sequence[str]) -> list[dict[str, float]]:
    """Every setting that can be broadcast, from no change upwards. One σ_pr_gnd starts at the top of the curve."""
    settings: list[dict[str, float]] = [{}]
    designation = (Constellation.GPS, ground.accuracy_designator, ground.reference_receivers)
    for name in order:
        (step, most), nominal = PARAMETERS[name], getattr(ground, name)
        nominal = ground_accuracy_m(*designation, LOWEST_ELEVATION_DEG) if nominal is None else nominal
        values = [round(count * step, 12) for count in range(most + 1)]
        settings += [settings[-1] | {name: value} for value in values if value > nominal]
    return settings


@lru_cache(maxsize=32)
def _subsets(in_view: int, most_lost: int | None) -> Flags:
    """Who is used, by (satellite, subset, 1)."""
    fewest = UNKNOWNS if most_lost is None else max(UNKNOWNS, in_view - most_lost)
    kept = [each for size in range(fewest, in_view + 1) for each in itertools.combinations(range(in_view), size)]
    return np.array([[[satellite in each] for each in kept] for satellite in range(in_view)])
