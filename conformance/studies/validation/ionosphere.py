"""The moving wedge. Nobody's results are at hand, so closed forms and the reference equipment stand in for them."""

from dataclasses import replace

import numpy as np

from conformance.studies.validation.figures import Figure, Section
from conformance.studies.validation.wedge_flight import flown_error_m
from gbas_ref.analysis.ionosphere.encounter import ASSUMED_PROFILES, Scenario, SpeedProfile, Wedges
from gbas_ref.analysis.ionosphere.errors import Approach
from gbas_ref.analysis.ionosphere.monitors import Divergence, Gradient, Monitor, Monitors
from gbas_ref.analysis.ionosphere.search import Search
from gbas_ref.analysis.wedge import WedgeModel

_SLOPE_M_PER_M, _DISTANCE_M, _SPEED_M_S, _K = 500e-6, 5000.0, 70.0, 6.0
_STEADY = SpeedProfile("steady", (-180.0, 0.0), (_SPEED_M_S, _SPEED_M_S))
_STILL = Scenario(
    threat=WedgeModel([{"up_to_m_s": 0, "steepest_mm_km": 500}], 25, 200, 50),
    monitors=Monitors(),
    k_md=_K,
    profiles=(_STEADY,),
    pierce_point_speed_m_s=0,
)
# The example's worst wedges, rounded: the fields of Wedges, the slope, and the speed profile
_WORST = {
    "at 0 km, a fast front that has just left the station": ((1, -175, 25_000, -350, 0), 240, 1),
    "at 2 km, a fast front that covers the station": ((1, -175, 25_000, 400, -2000), 240, 1),
    "at 4.5 km, a slow front short of the station": ((-1, 57, 25_000, 96, 4500), 500, 0),
}


def sections() -> list[Section]:
    return [
        Section(
            "The moving wedge: closed forms",
            "No result is published, so that column has the closed form, for a slope g of up to 500 mm/km, a "
            "threshold at x = 5 km and a steady v = 70 m/s. A monitor finds L, its threshold plus 6σ. The first two "
            "rows search every still wedge. The others fly one that covers the station and the whole approach.",
            _closed_forms(),
        ),
        Section(
            "The moving wedge: the reference station and receiver",
            "Here the published column has the error in the position of the reference receiver, flown with the "
            "reference station's broadcast through a worst wedge of "
            "[ionosphere.yaml](../examples/budgets/ionosphere.yaml). "
            "Corrections are fresh, and coded in centimetres. The reference samples at 2 Hz, so its filters lag by "
            "0.5 s less than those of the fastest receiver, which ours stand for.",
            [_flown(name, *each) for name, each in _WORST.items()],
        ),
    ]


def one_wedge(*fields: float) -> Wedges:
    return Wedges._make(np.array([float(each)]) for each in fields)


def _closed_forms() -> list[Figure]:
    def searched_m(smoothing_s: int) -> float:
        return Search(replace(_STILL, smoothing_s=smoothing_s), 1).worst(_DISTANCE_M).error_m

    def covered_m(monitors: Monitors) -> float:
        wide = replace(_STILL, threat=replace(_STILL.threat, most_delay_m=100), monitors=monitors)
        return float(Approach(wide, _STEADY).undetected_errors_m(one_wedge(-1, 0, 200_000, 1000, _DISTANCE_M))[0])

    lever_m = _DISTANCE_M + 2 * 30 * _SPEED_M_S
    gradient = Gradient(threshold=180, sigma=20, latency_s=1, baseline_m=100)
    divergence = Divergence(threshold=0.014, sigma=0.001, latency_s=0, time_constant_s=100)
    dual = Monitor(threshold=1.4, sigma=0.1, latency_s=0)
    rows = {
        "No monitor, 30 s: g(x + 2τv)": (_SLOPE_M_PER_M * lever_m, searched_m(30)),
        "No monitor, 100 s: g(x + 2τv)": (_SLOPE_M_PER_M * (_DISTANCE_M + 2 * 100 * _SPEED_M_S), searched_m(100)),
        "Gradient monitor: g = L = 300 mm/km": (300e-6 * lever_m, covered_m(Monitors(gradient=gradient))),
        "Airborne divergence monitor: 2gv = L = 0.02 m/s": (
            0.02 / (2 * _SPEED_M_S) * lever_m,
            covered_m(Monitors(airborne_divergence=divergence)),
        ),
        "Dual-solution monitor: 2gv × 70 s = L = 2 m": (
            2 / (2 * _SPEED_M_S * 70) * lever_m,
            covered_m(Monitors(dual_solution=dual)),
        ),
    }
    return [Figure(f"{what} (m)", f"{closed_m:.3f}", ours_m) for what, (closed_m, ours_m) in rows.items()]


def _flown(name: str, fields: tuple[float, ...], slope_mm_km: float, profile_number: int) -> Figure:
    wedge, profile = one_wedge(*fields), ASSUMED_PROFILES[profile_number]
    per_slope_m, _ = Approach(replace(_STILL, correction_age_s=0), profile).assess(wedge)
    flown_m = flown_error_m(wedge, slope_mm_km, profile) or 0.0
    return Figure(f"Range error {name} (m)", f"{flown_m:.2f}", float(per_slope_m[0]) * slope_mm_km, tolerance=0.03)
