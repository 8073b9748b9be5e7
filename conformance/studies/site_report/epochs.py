"""`epochs.csv`: a row for each of the rover's epochs. What is not known is left blank."""

import numpy as np

from conformance.studies.site_report.csv_columns import csv_bytes, numbers, texts, times
from conformance.studies.site_report.rover_summary import start_up
from gbas_ref.analysis.evaluation.evaluation import Air, Ground
from gbas_ref.analysis.evaluation.performance import OPERATIONS, available, unavailable_because
from gbas_ref.gnss.positions import geodetic
from gbas_ref.protocols.service_types import ServiceType

_DEVIATIONS = {
    "lateral_deviation_m": "lateral_m",
    "vertical_deviation_m": "vertical_m",
    "lateral_deviation_deg": "lateral_deg",
    "vertical_deviation_deg": "vertical_deg",
    "distance_to_threshold_m": "distance_m",
}


def epochs_csv(ground: Ground | None, air: Air) -> bytes:
    flight, fixes, errors, guidance = air.flight, air.flight.fixes, air.errors, air.guidance
    latitude_deg, longitude_deg, height_m = geodetic(fixes.position_m)
    unknown = np.full(len(flight.time_s), np.nan)
    east_m, north_m, up_m = errors.east_north_up_m.T if errors else [unknown] * 3
    columns = {
        "time": times(flight.time_s),
        "satellites": numbers(fixes.sources, 0),
        **{f"{axis}_m": numbers(values) for axis, values in zip("xyz", fixes.position_m.T, strict=True)},
        "latitude_deg": numbers(latitude_deg, 9),
        "longitude_deg": numbers(longitude_deg, 9),
        "height_m": numbers(height_m),
        "hpl_m": numbers(fixes.hpl_m),
        "vpl_m": numbers(fixes.vpl_m),
        "heb_m": numbers(fixes.heb_m),
        "veb_m": numbers(fixes.veb_m),
        "east_error_m": numbers(east_m),
        "north_error_m": numbers(north_m),
        "up_error_m": numbers(up_m),
        "hpe_m": numbers(errors.hpe_m if errors else unknown),
        "vpe_m": numbers(errors.vpe_m if errors else unknown),
        "misleading": numbers(np.where(np.isnan(errors.hpe_m), np.nan, errors.misleading) if errors else unknown, 0),
        **{f"{each.key}_available": numbers(available(each, flight), 0) for each in OPERATIONS},
    }
    if guidance:
        for heading, name in _DEVIATIONS.items():
            values = np.array([getattr(each, name) if each else np.nan for each in guidance.deviations])
            columns[heading] = numbers(values, 4 if name.endswith("deg") else 3)
        bounds = {"lpl_m": fixes.lpl_m, "leb_m": fixes.leb_m, "lal_m": guidance.lal_m, "val_m": guidance.val_m}
        columns |= {heading: numbers(values) for heading, values in bounds.items()}
        columns["approach_available"] = numbers(guidance.available, 0)
    columns["no_position_because"] = texts(flight.alerts.tolist())
    alone_m = errors.stand_alone_m.T if errors else [unknown] * 3
    columns |= {
        "hdop": numbers(fixes.hdop, 2),
        "vdop": numbers(fixes.vdop, 2),
        "start_up": numbers(start_up(ground, air), 0),
    }
    columns |= {
        f"stand_alone_{axis}_error_m": numbers(each)
        for axis, each in zip(("east", "north", "up"), alone_m, strict=True)
    }
    if flight.service_type == ServiceType.D:
        columns |= {"d_v_m": numbers(fixes.d_v_m), "d_l_m": numbers(fixes.d_l_m)}
    causes = {each.key: unavailable_because(each, flight) for each in OPERATIONS}
    causes |= {"approach": guidance.unavailable_because} if guidance else {}
    return csv_bytes(columns | {f"{key}_unavailable_because": texts(each.tolist()) for key, each in causes.items()})
