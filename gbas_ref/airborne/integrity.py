"""Protection levels and ephemeris bounds against the alert limits (B-3.6.8.3.2.2, B-3.6.8.3.3.3)."""

from typing import NamedTuple

from gbas_ref.airborne.approach import Deviations
from gbas_ref.airborne.monitors import dual_solution_terms_m
from gbas_ref.airborne.output import Alert, Bounds
from gbas_ref.airborne.position import Fix
from gbas_ref.protocols import ephemeris_bounds, protection_levels
from gbas_ref.protocols.alert_limits import alert_limits
from gbas_ref.protocols.service_types import ServiceType
from gbas_ref.vdb.messages import FasDataSet


class Limits(NamedTuple):
    """None where there is nothing to protect: without an approach, or without its vertical guidance."""

    val_m: float | None = None
    lal_m: float | None = None


class Assessment(NamedTuple):
    """`unbounded` is the source whose ephemeris bound is furthest above its limit, if any is."""

    bounds: Bounds
    alerts: tuple[Alert, ...] = ()
    unbounded: int | None = None


def limits_at(service_type: ServiceType, fas: FasDataSet, at: Deviations) -> Limits:
    val_m, lal_m = alert_limits(
        service_type, fas.fasval_m or 0.0, fas.faslal_m or 0.0, at.path_height_m, at.distance_m, at.off_course
    )
    return Limits(None if fas.fasval_m is None else val_m, lal_m)


def assess_approach(fix: Fix, glide_path_angle_deg: float, limits: Limits, add_dual_terms: bool) -> Assessment:
    solution = fix.solution
    gast_d = solution.service_type == ServiceType.D
    d_v_m, d_l_m = dual_solution_terms_m(fix, glide_path_angle_deg) if gast_d else (0.0, 0.0)
    added_v_m, added_l_m = (d_v_m, d_l_m) if add_dual_terms else (0.0, 0.0)
    vebs_m = ephemeris_bounds.vertical_ephemeris_bounds_m(solution, glide_path_angle_deg)
    lebs_m = ephemeris_bounds.lateral_ephemeris_bounds_m(solution)
    vpl_m = protection_levels.vertical_protection_level(solution, glide_path_angle_deg).level_m + added_v_m
    lpl_m = protection_levels.lateral_protection_level(solution).level_m + added_l_m
    bounds = Bounds(
        vpl_m=vpl_m,
        lpl_m=lpl_m,
        veb_m=max(vebs_m.values()) + added_v_m,
        leb_m=max(lebs_m.values()) + added_l_m,
        val_m=limits.val_m,
        lal_m=limits.lal_m,
        d_v_m=d_v_m if gast_d else None,
        d_l_m=d_l_m if gast_d else None,
    )
    alerts: list[Alert] = []
    excesses_m: list[tuple[float, int]] = []
    for alert, level_m, limit_m, bounds_m, added_m in (
        (Alert.LATERAL_LIMIT, lpl_m, limits.lal_m, lebs_m, added_l_m),
        (Alert.VERTICAL_LIMIT, vpl_m, limits.val_m, vebs_m, added_v_m),
    ):
        if limit_m is not None:
            alerts += [] if level_m < limit_m else [alert]
            excesses_m += [(bound_m + added_m - limit_m, source_id) for source_id, bound_m in bounds_m.items()]
    excess_m, source_id = max(excesses_m, default=(0.0, 0))
    return Assessment(bounds, tuple(alerts), source_id if excess_m > 0 else None)


def assess_positioning(fix: Fix) -> Assessment:
    """The standard sets no alert limit, so the operation applies the larger of the two bounds (D 7.5.3)."""
    hpl_m = protection_levels.horizontal_protection_level(fix.solution).level_m
    heb_m = max(ephemeris_bounds.horizontal_ephemeris_bounds_m(fix.solution).values())
    return Assessment(Bounds(hpl_m=hpl_m, heb_m=heb_m))
