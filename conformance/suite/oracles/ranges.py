"""Smoothing, corrections, the atmosphere, accuracy curves, alert limits and multipliers."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from conformance.catalogue.catalogue import Catalogue
from conformance.core.protocol import Json

METRES_PER_FOOT = 0.3048


def l1_wavelength_m(catalogue: Catalogue) -> float:
    numbers = catalogue["B-3.6.5.1"].parameters
    return float(numbers["speed_of_light_m_s"] / numbers["gps_l1_hz"])


def smoothed_m(
    catalogue: Catalogue,
    first_m: float,
    ranges_m: Sequence[float],
    phases_rad: Sequence[float],
    alphas: Sequence[float],
) -> list[float]:
    """The filter's outputs from `first_m` on. `alphas[n]` weights sample n + 1."""
    outputs = [first_m]
    for n in range(1, len(ranges_m)):
        moved = outputs[-1] + l1_wavelength_m(catalogue) * (phases_rad[n] - phases_rad[n - 1]) / math.tau
        outputs.append(moved + alphas[n - 1] * (ranges_m[n] - moved))
    return outputs


def corrected_pseudo_range(catalogue: Catalogue, **given: Any) -> Json:
    numbers = catalogue["B-3.6.5.1"].parameters
    period_s = catalogue["B-3.6.4.2.3"].parameters["z_count_period_s"]
    [used] = (
        each
        for each in given["corrections"]
        if numbers["time_constant_s"][each["message_type"]] == given["smoothing_s"]
    )
    age_s = math.remainder(given["gps_time_s"] - used["modified_z_count_s"], period_s)
    clock_m = numbers["speed_of_light_m_s"] * given["satellite_clock_offset_s"]
    terms = [
        given["smoothed_pseudo_range_m"],
        used["prc_m"],
        used["rrc_m_s"] * age_s,
        given["tropospheric_correction_m"],
    ]
    return {"corrected_m": sum(terms) + clock_m}


def tropospheric_correction(
    catalogue: Catalogue,
    refractivity_index: float,
    scale_height_m: float,
    height_m: float,
    elevation_deg: float,
) -> Json:
    term = catalogue["B-3.6.5.3.1"].parameters["low_elevation_term"]
    zenith_m = -refractivity_index / 1e6 * scale_height_m * math.expm1(-height_m / scale_height_m)
    return {"correction_m": zenith_m / (term + math.sin(math.radians(elevation_deg)) ** 2) ** 0.5}


def tropospheric_uncertainty(catalogue: Catalogue, refractivity_uncertainty: float, **place: float) -> Json:
    return {"sigma_tropo_m": tropospheric_correction(catalogue, refractivity_uncertainty, **place)["correction_m"]}


def ionospheric_uncertainty(catalogue: Catalogue, service_type: str, use: str, **given: float) -> Json:
    numbers = catalogue["B-3.6.5.4"].parameters
    gradient = given[
        "sigma_vert_iono_gradient_d_m_per_m" if service_type == "D" else "sigma_vert_iono_gradient_m_per_m"
    ]
    tau_s = numbers["gast_d_weighting_tau_s" if (service_type, use) == ("D", "weighting") else "tau_s"]
    shell = 1 + numbers["ionosphere_height_km"] / numbers["earth_radius_km"]
    zenith_angle_at_shell = math.asin(math.cos(math.radians(given["elevation_deg"])) / shell)
    vertical_m = gradient * (given["distance_m"] + 2 * tau_s * given["speed_m_s"])
    return {"sigma_iono_m": vertical_m / math.cos(zenith_angle_at_shell)}


def decaying_m(curve: Json, elevation_deg: float) -> float:
    """a0 + a1 exp(−θ / θ0), which the accuracy and multipath curves share."""
    return float(curve["a0_m"] + (curve["a1_m"] and curve["a1_m"] * math.exp(-elevation_deg / curve["theta0_deg"])))


def ground_accuracy(
    catalogue: Catalogue, constellation: str, designator: str, reference_receivers: int, elevation_deg: float
) -> Json:
    if constellation == "SBAS":
        return {"rms_m": catalogue["B-3.6.7.1.1.2"].parameters["one_receiver_rms_m"] * reference_receivers**-0.5}
    rows = catalogue["B-3.6.7.1.1.1"].parameters["curves"][constellation][designator]
    row = [row for row in rows if elevation_deg <= row["up_to_deg"]][0]  # noqa: RUF015  (a gap is then an IndexError)
    return {"rms_m": math.hypot(decaying_m(row, elevation_deg) * reference_receivers**-0.5, row["a2_m"])}


def airborne_accuracy(catalogue: Catalogue, constellation: str, designator: str, elevation_deg: float) -> Json:
    curve = catalogue["B-3.6.8.2.1.1"].parameters["curves"][constellation][designator]
    return {"rms_m": decaying_m(curve, elevation_deg)}


def alert_limit_growth_m(table: Json, position: float) -> float:
    """What Table B-68 or B-69 adds to the broadcast limit, at a distance in metres or a height in feet."""
    if position > table["sloped_up_to"]:
        return float(table["ceiling_m"])
    return float(table["slope"] * position + table["intercept_m"]) if position > table["flat_up_to"] else 0.0


def alert_limits(catalogue: Catalogue, service_type: str, off_course: bool, **given: float) -> Json:
    limits = {"val_m": given["fasval_m"], "lal_m": given["faslal_m"]}
    if service_type in ("C", "D"):
        tables = catalogue["B-3.6.5.6.1"].parameters
        height_ft = math.inf if off_course else given["height_m"] / METRES_PER_FOOT
        limits["val_m"] += alert_limit_growth_m(tables["vertical"], height_ft)
        limits["lal_m"] += alert_limit_growth_m(tables["lateral"], math.inf if off_course else given["distance_m"])
    return limits


def k_multipliers(catalogue: Catalogue, reference_receivers: int) -> Json:
    table = catalogue["B-3.6.5.5.1.3"].parameters
    return {"k_ffmd": table["k_ffmd"][reference_receivers], "k_md": table["k_md"].get(reference_receivers)}


CALCULATIONS: dict[str, Callable[..., Json]] = {
    calculation.__name__: calculation
    for calculation in (
        corrected_pseudo_range,
        tropospheric_correction,
        tropospheric_uncertainty,
        ionospheric_uncertainty,
        ground_accuracy,
        airborne_accuracy,
        alert_limits,
        k_multipliers,
    )
}
