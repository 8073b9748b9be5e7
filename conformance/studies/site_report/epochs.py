"""`epochs.csv`: a row for each of the rover's epochs. What is not known is left blank."""

import numpy as np

from gbas_ref.analysis.evaluation.evaluation import Air
from gbas_ref.analysis.evaluation.performance import OPERATIONS, available
from gbas_ref.files.times import NS_PER_S, format_utc
from gbas_ref.gnss.positions import geodetic

_DEVIATIONS = {
    "lateral_deviation_m": "lateral_m",
    "vertical_deviation_m": "vertical_m",
    "lateral_deviation_deg": "lateral_deg",
    "vertical_deviation_deg": "vertical_deg",
    "distance_to_threshold_m": "distance_m",
}


def epochs_text(air: Air) -> str:
    flight, fixes, errors, guidance = air.flight, air.flight.fixes, air.errors, air.guidance
    latitude_deg, longitude_deg, height_m = geodetic(fixes.position_m)
    unknown = np.full(len(flight.time_s), np.nan)
    east_m, north_m, up_m = errors.east_north_up_m.T if errors else [unknown] * 3
    columns = {
        "time": [format_utc(round(each * NS_PER_S), digits=3) for each in flight.time_s.tolist()],
        "satellites": _cells(fixes.sources, 0),
        **{f"{axis}_m": _cells(values) for axis, values in zip("xyz", fixes.position_m.T, strict=True)},
        "latitude_deg": _cells(latitude_deg, 9),
        "longitude_deg": _cells(longitude_deg, 9),
        "height_m": _cells(height_m),
        "hpl_m": _cells(fixes.hpl_m),
        "vpl_m": _cells(fixes.vpl_m),
        "heb_m": _cells(fixes.heb_m),
        "veb_m": _cells(fixes.veb_m),
        "east_error_m": _cells(east_m),
        "north_error_m": _cells(north_m),
        "up_error_m": _cells(up_m),
        "hpe_m": _cells(errors.hpe_m if errors else unknown),
        "vpe_m": _cells(errors.vpe_m if errors else unknown),
        "misleading": _cells(np.where(np.isnan(errors.hpe_m), np.nan, errors.misleading) if errors else unknown, 0),
        **{f"{each.key}_available": _cells(available(each, flight), 0) for each in OPERATIONS},
    }
    if guidance:
        for heading, name in _DEVIATIONS.items():
            values = np.array([getattr(each, name) if each else np.nan for each in guidance.deviations])
            columns[heading] = _cells(values, 4 if name.endswith("deg") else 3)
        bounds = {"lpl_m": fixes.lpl_m, "leb_m": fixes.leb_m, "lal_m": guidance.lal_m, "val_m": guidance.val_m}
        columns |= {heading: _cells(values) for heading, values in bounds.items()}
        columns["approach_available"] = _cells(guidance.available, 0)
    columns["no_position_because"] = flight.alerts.tolist()
    return "\n".join([",".join(columns), *map(",".join, zip(*columns.values(), strict=True)), ""])


def _cells(values: np.ndarray, decimals: int = 3) -> list[str]:
    return [f"{value:z.{decimals}f}" if value == value else "" for value in values.astype(float).tolist()]
