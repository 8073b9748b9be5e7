"""What is known of each tracked satellite at each epoch, as one long table."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gbas_ref.batch.reasons import Reason, Reasons
from gbas_ref.gnss.arrays import Floats, Integers, compact


class SatelliteSeries(NamedTuple):
    """An item of each array for each measurement, in the order of time. NaN is not known.

    `residual_m` is what the position solution leaves of the corrected range. `error_m` is what a surveyed position
    leaves of the 100 s one, with an offset for each epoch. `code_noise_m` is the code less the smoothed range.
    """

    time_s: Floats
    column: Integers
    reason: Reasons
    b_m: Floats
    elevation_deg: Floats
    azimuth_deg: Floats
    cn0_db_hz: Floats
    code_minus_carrier_m: Floats
    code_noise_m: Floats
    age_s: Floats
    correction_m: Floats
    rrc_m_s: Floats
    sigma_pr_gnd_m: Floats
    residual_m: Floats
    error_m: Floats

    @classmethod
    def of(cls, time_s: Floats, reasons: Reasons, b_m: Floats, **grids: Floats | None) -> "SatelliteSeries":
        """From arrays by (epoch, satellite)."""
        at = np.nonzero(reasons != Reason.NOT_TRACKED)
        unknown = np.full(len(at[0]), np.nan)
        values = [compact(unknown if (grid := grids.get(name)) is None else grid[at]) for name in cls._fields[4:]]
        return cls(time_s[at[0]], at[1].astype(np.int8), reasons[at], compact(b_m[at]), *values)

    @classmethod
    def joined(cls, parts: Sequence["SatelliteSeries"]) -> "SatelliteSeries":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def where(self, chosen: np.ndarray | slice) -> "SatelliteSeries":
        return SatelliteSeries(*(each[chosen] for each in self))  # type: ignore[arg-type]
