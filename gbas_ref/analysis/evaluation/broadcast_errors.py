"""The errors of a real station's GPS corrections, as a surveyed receiver sees them (B-3.6.7.1.1.1).

They include that receiver's own errors and the atmosphere's. So they can show a station to be within its curve as they
stand, but beyond it only by more than those explain.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from gbas_ref.analysis.evaluation.b_values import SAMPLE_EVERY_S, SETTLED_AFTER_S, band_of, free_of_clock_error_m
from gbas_ref.analysis.evaluation.site import gad_curve
from gbas_ref.analysis.rms_by_elevation import (
    BAND_COUNT,
    BAND_EDGES_DEG,
    Band,
    RangeErrors,
    rms_by_elevation,
    rms_by_source,
)
from gbas_ref.batch.error_model import by_elevation
from gbas_ref.batch.reasons import Reason
from gbas_ref.batch.rover import Flight
from gbas_ref.batch.series import SatelliteSeries
from gbas_ref.gnss.arrays import PRNS, Flags, Floats, Integers
from gbas_ref.gnss.positions import ecef_m, geodetic
from gbas_ref.protocols.atmosphere import sigma_iono_m, sigma_tropo_m
from gbas_ref.protocols.projection import UNKNOWNS
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S
from gbas_ref.vdb.messages import Type2

# An assumption: two independent receivers differ by more than this at some elevation.
_LEAST_REAL_RMS_M = 0.05
_ROVERS_OWN_FAULTS = (Reason.WILD_CODE, Reason.MISFIT, Reason.BELOW_MASK)


class SatelliteErrors(NamedTuple):
    """The last two are of each error over the σ_pr_gnd that was broadcast with it."""

    column: int
    samples: int
    mean_m: float
    rms_m: float
    rms_in_sigmas: float
    largest_in_sigmas: float


@dataclass(frozen=True, eq=False)
class BroadcastErrors:
    """`bands` are against the broadcast GAD's curve, and `allowing_bands` against that with the receiver's share added.

    The latter has each satellite's own bands too, since one can hide among the rest. `above_curve` are the columns of
    the satellites that are shown to be above the curve itself. `beyond_sigma` are those whose errors neither their
    σ_pr_gnd, nor the receiver's share, nor a wrong survey explains.

    `offset_m` is the shift of the surveyed position that would best explain the errors, as east, north and up.
    """

    type_2: Type2
    errors: RangeErrors
    satellites: list[SatelliteErrors]
    bands: list[Band]
    allowing_bands: list[Band]
    above_curve: list[int]
    beyond_sigma: list[int]
    offset_m: Floats
    is_beyond_whatever_the_offset: bool

    @property
    def receivers(self) -> int:
        return self.type_2.reference_receivers or 1

    @property
    def is_within(self) -> bool:
        return sum(band.is_within() for band in self.bands) == BAND_COUNT and not self.above_curve

    @property
    def is_too_good(self) -> bool:
        """A receiver that made the corrections has its own errors corrected away."""
        return all(band.rms_m < _LEAST_REAL_RMS_M for band in self.bands)

    @property
    def is_beyond(self) -> bool:
        return any(band.is_beyond() for band in self.allowing_bands)


def broadcast_errors(flight: Flight, type_2: Type2, surveyed_m: Floats) -> BroadcastErrors | None:
    """None if no filter has settled, or the station names no GAD."""
    series, epoch = _samples(flight)
    if not len(epoch) or type_2.accuracy_designator not in ("A", "B", "C"):
        return None
    elevation_deg = series.elevation_deg.astype(float)
    error_m = _without_clock_m(series, epoch)
    errors = RangeErrors(elevation_deg, error_m, series.time_s, series.column.astype(np.int64))
    curve_m = gad_curve(type_2.accuracy_designator, type_2.reference_receivers or 1)
    share_m = _receivers_share(series, type_2, surveyed_m)

    @cache
    def allowed_m(elevation_deg: float) -> float:
        return math.hypot(curve_m(elevation_deg), share_m(elevation_deg))

    def allowing(own: RangeErrors) -> list[Band]:
        return [*rms_by_elevation(own, allowed_m), *(band for _, band in rms_by_source(own, allowed_m))]

    offset_m, rest_m = _best_offset_m(series, epoch, error_m)
    in_sigmas = error_m / np.maximum(series.sigma_pr_gnd_m, 0.01)
    satellites = [
        _satellite(column, series.column == column, error_m, in_sigmas) for column in np.unique(series.column).tolist()
    ]
    explained_m = np.hypot(series.sigma_pr_gnd_m, by_elevation(share_m, elevation_deg))
    as_surveyed, as_shifted = (
        _sources_beyond(replace(errors, error_m=each_m / explained_m), lambda _: 1.0) for each_m in (error_m, rest_m)
    )
    return BroadcastErrors(
        type_2=type_2,
        errors=errors,
        satellites=satellites,
        bands=rms_by_elevation(errors, curve_m),
        allowing_bands=allowing(errors),
        above_curve=_sources_beyond(errors, curve_m),
        beyond_sigma=as_surveyed if as_shifted else [],
        offset_m=offset_m,
        is_beyond_whatever_the_offset=any(band.is_beyond() for band in allowing(replace(errors, error_m=rest_m))),
    )


def _sources_beyond(errors: RangeErrors, curve_m: Callable[[float], float]) -> list[int]:
    return sorted({column for column, band in rms_by_source(errors, curve_m) if band.is_beyond()})


def _samples(flight: Flight) -> tuple[SatelliteSeries, Integers]:
    """With the number of each one's epoch. A range that the solution left out for disagreeing is among them."""
    series = flight.satellites
    chosen = np.isin(series.time_s, flight.time_s[:: math.ceil(SAMPLE_EVERY_S / flight.summary.interval_s)])
    chosen &= np.isfinite(series.error_m) & (series.column < PRNS) & (series.age_s >= SETTLED_AFTER_S)
    series = series.where(
        chosen & (series.elevation_deg >= BAND_EDGES_DEG[0]) & ~np.isin(series.reason, _ROVERS_OWN_FAULTS)
    )
    _, epoch, counts = np.unique(series.time_s, return_inverse=True, return_counts=True)
    enough = counts[epoch] >= UNKNOWNS
    return series.where(enough), epoch[enough]


def _without_clock_m(series: SatelliteSeries, epoch: Integers) -> Floats:
    at, shape = (0, epoch, series.column), (1, epoch.max() + 1, PRNS)
    error_m, used, band = np.zeros(shape), np.zeros(shape, bool), np.zeros(shape, np.int64)
    error_m[at], used[at], band[at] = series.error_m, True, band_of(series.elevation_deg)
    return np.asarray(free_of_clock_error_m(error_m, used, band[0])[at])


def _receivers_share(series: SatelliteSeries, type_2: Type2, surveyed_m: Floats) -> Callable[[float], float]:
    """An assumption: the receiver is no worse than GAD A allows one to be, or than its own raw code shows."""
    band = band_of(series.elevation_deg)
    counts = np.maximum(np.bincount(band, minlength=BAND_COUNT), 1)
    noise_m = np.sqrt(np.bincount(band, series.code_noise_m**2, minlength=BAND_COUNT) / counts)
    distance_m = math.dist(surveyed_m, ecef_m(type_2.latitude_deg, type_2.longitude_deg, type_2.height_m))
    height_m, worst_m = geodetic(surveyed_m)[2] - type_2.height_m, gad_curve("A", 1)
    return lambda elevation_deg: math.hypot(
        max(worst_m(elevation_deg), float(noise_m[band_of(np.array(elevation_deg))])),
        sigma_iono_m(type_2.sigma_vert_iono_gradient_m_per_m, distance_m, 0, LONG_SMOOTHING_S, elevation_deg),
        sigma_tropo_m(type_2.refractivity_uncertainty, type_2.scale_height_m, height_m, elevation_deg),
    )


def _best_offset_m(series: SatelliteSeries, epoch: Integers, error_m: Floats) -> tuple[Floats, Floats]:
    """One for the whole file, and the errors that it leaves."""

    def centred(values: Floats) -> Floats:
        return np.asarray(values - (np.bincount(epoch, values) / np.maximum(np.bincount(epoch), 1))[epoch])

    azimuth, elevation = np.radians([series.azimuth_deg, series.elevation_deg], dtype=float)
    sights = np.cos(elevation) * np.sin(azimuth), np.cos(elevation) * np.cos(azimuth), np.sin(elevation)
    design = -np.column_stack(list(map(centred, sights)))
    offset_m = np.asarray(np.linalg.lstsq(design, centred(error_m), rcond=None)[0], float)
    return offset_m, centred(error_m) - design @ offset_m


def _satellite(column: int, own: Flags, error_m: Floats, in_sigmas: Floats) -> SatelliteErrors:
    rms_m, rms_in_sigmas = (float(np.sqrt(np.mean(each[own] ** 2))) for each in (error_m, in_sigmas))
    largest = float(np.abs(in_sigmas[own]).max())
    return SatelliteErrors(column, int(own.sum()), float(error_m[own].mean()), rms_m, rms_in_sigmas, largest)
