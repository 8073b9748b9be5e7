"""Operations on a position solution, its bounds and their limits."""

from dataclasses import replace
from typing import Any

from conformance.core.protocol import Json
from gbas_ref.protocols import alert_limits as limits
from gbas_ref.protocols import channels
from gbas_ref.protocols import ephemeris_bounds as bounds
from gbas_ref.protocols import protection_levels as levels
from gbas_ref.protocols.error_model import Aircraft, RangingSource, Station
from gbas_ref.protocols.projection import Solution, solve
from gbas_ref.protocols.service_types import ServiceType


def k_multipliers(reference_receivers: int) -> Json:
    return levels.k_multipliers(reference_receivers)._asdict()


def alert_limits(service_type: str, **params: Any) -> Json:
    return limits.alert_limits(ServiceType(service_type), **params)._asdict()


def channel_number(frequency_mhz: float, selector: int) -> Json:
    return {"channel": channels.channel_number(frequency_mhz, selector)}


def channel_selection(channel: int) -> Json:
    return channels.channel_selection(channel)._asdict()


def projection_matrix(glide_path_angle_deg: float | None = None, **params: Any) -> Json:
    return dict(zip(("s_x", "s_y", "s_v", "s_t"), _solution(**params).projection, strict=True))


def protection_levels(glide_path_angle_deg: float, **params: Any) -> Json:
    solution = _solution(**params)
    vertical = levels.vertical_protection_level(solution, glide_path_angle_deg)
    return _named("vpl", vertical) | _named("lpl", levels.lateral_protection_level(solution))


def horizontal_protection_level(**params: Any) -> Json:
    return _named("hpl", levels.horizontal_protection_level(_solution(**params)))


def ephemeris_bounds(glide_path_angle_deg: float, **params: Any) -> Json:
    solution = _solution(**params)
    return {
        "veb_m": max(bounds.vertical_ephemeris_bounds_m(solution, glide_path_angle_deg).values()),
        "leb_m": max(bounds.lateral_ephemeris_bounds_m(solution).values()),
    }


def horizontal_ephemeris_bound(**params: Any) -> Json:
    return {"heb_m": max(bounds.horizontal_ephemeris_bounds_m(_solution(**params)).values())}


def _solution(service_type: str, sources: list[Json], station: Json, aircraft: Json) -> Solution:
    ranging = [replace(RangingSource(**each), b_values_m=tuple(each["b_values_m"])) for each in sources]
    return solve(ServiceType(service_type), ranging, Station(**station), Aircraft(**aircraft))


def _named(name: str, level: levels.ProtectionLevel) -> Json:
    return {f"{name}_m": level.level_m, f"{name}_h0_m": level.h0_m, f"{name}_h1_m": level.h1_m}


OPERATIONS = (
    k_multipliers,
    alert_limits,
    channel_number,
    channel_selection,
    projection_matrix,
    protection_levels,
    horizontal_protection_level,
    ephemeris_bounds,
    horizontal_ephemeris_bound,
)
