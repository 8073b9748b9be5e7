"""σ_pr_gnd by elevation and receiver, from the B values, and the GAD that it shows (B-3.6.7.1.1.1)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from gbas_ref.accuracy import ground_accuracy_m
from gbas_ref.analysis.evaluation.b_values import band_of
from gbas_ref.analysis.rms_by_elevation import (
    BAND_COUNT,
    BAND_EDGES_DEG,
    FEWEST_INDEPENDENT_SAMPLES,
    Band,
    RangeErrors,
    rms_by_elevation,
)
from gbas_ref.gnss.arrays import Floats
from gbas_ref.ranging_sources import Constellation

MOST_INFLATION = 2.0


@dataclass(frozen=True)
class SiteAccuracy:
    """The bands of each receiver, and of the broadcast correction, against the GAD achieved or else GAD A.

    `ruled_out` are the GADs that the site is shown to miss. B values cannot see an error common to all the
    receivers; `leaves_room_for_common_errors` is whether the GAD holds even with the curve's a2 set aside for that.
    """

    by_receiver: list[list[Band]]
    combined: list[Band]
    designator: str | None
    ruled_out: str
    leaves_room_for_common_errors: bool = False

    @property
    def receivers(self) -> int:
        return len(self.by_receiver)

    @property
    def has_measured_every_receiver(self) -> bool:
        enough = [
            sum(band.independent_samples >= FEWEST_INDEPENDENT_SAMPLES for band in own) for own in self.by_receiver
        ]
        return min(enough) == BAND_COUNT

    def measured_sigma_m(self, elevation_deg: Floats) -> Floats:
        """The worst receiver's inflated σ; where too few samples bound it, its plain estimate."""
        sigmas_m = np.zeros(BAND_COUNT)
        for band in (band for own in self.by_receiver for band in own):
            index = BAND_EDGES_DEG.index(band.low_deg)
            sigmas_m[index] = max(sigmas_m[index], inflated_m(band) or band.rms_m)
        return sigmas_m[band_of(elevation_deg)]


def inflated_m(band: Band) -> float | None:
    """The estimate's upper confidence bound. None where that would say more of the samples' number than of the site."""
    inflation = band.ratio_upper_bound / band.ratio if band.ratio else math.inf
    return band.rms_m * inflation if inflation <= MOST_INFLATION else None


def gad_curve(designator: str, receivers: int, system: Constellation = Constellation.GPS) -> Callable[[float], float]:
    return cache(partial(ground_accuracy_m, system, designator, receivers))


def site_accuracy(
    own_errors: list[RangeErrors],
    errors: RangeErrors,
    designators: str = "CBA",
    system: Constellation = Constellation.GPS,
) -> SiteAccuracy:
    """A GAD is achieved when the correction is shown within its curve in every band, and no receiver beyond it."""
    receivers = len(own_errors)
    ruled_out = ""
    for designator in designators:
        curve_m = gad_curve(designator, receivers, system)
        by_receiver, combined = (
            [rms_by_elevation(own, curve_m) for own in own_errors],
            rms_by_elevation(errors, curve_m),
        )
        if any(band.is_beyond() for bands in (combined, *by_receiver) for band in bands):
            ruled_out += designator
        elif _all_within(combined):
            has_room = _all_within(rms_by_elevation(errors, _without_common_term(designator, receivers, system)))
            return SiteAccuracy(by_receiver, combined, designator, ruled_out, has_room)
    return SiteAccuracy(by_receiver, combined, None, ruled_out)


def _all_within(bands: list[Band]) -> bool:
    return sum(band.is_within() for band in bands) == BAND_COUNT


def _without_common_term(designator: str, receivers: int, system: Constellation) -> Callable[[float], float]:
    """The curve is √(σ²/M + a2²), so those for one and two receivers give σ."""
    one, two = gad_curve(designator, 1, system), gad_curve(designator, 2, system)
    return lambda elevation_deg: math.sqrt(2 * (one(elevation_deg) ** 2 - two(elevation_deg) ** 2) / receivers)
