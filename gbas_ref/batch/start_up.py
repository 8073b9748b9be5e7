"""The receiver's own errors while its filters settle: the twin of `gbas_ref.airborne.start_up`."""

import numpy as np

from gbas_ref.airborne.settings import Settings
from gbas_ref.airborne.start_up import steady_sigma_m
from gbas_ref.batch.error_model import by_elevation
from gbas_ref.gnss.arrays import Flags, Floats, Integers
from gbas_ref.gnss.satellites import COLUMNS
from gbas_ref.protocols.error_model import sigma_multipath_m
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S


def air_variances(
    settings: Settings, columns: Integers, elevation_deg: Floats, age_s: Floats, young: Flags, unsettled_m: Floats
) -> Floats:
    """σ_receiver² + σ_multipath², by (satellite, epoch)."""
    start_up, steady_m2 = settings.start_up, by_elevation(sigma_multipath_m, elevation_deg) ** 2
    for system, own in COLUMNS.items():
        if (rows := (columns >= own.start) & (columns < own.stop)).any():
            steady_m2[rows] += by_elevation(steady_sigma_m, elevation_deg[rows], settings, system) ** 2
    smoothed_for_s = np.clip(age_s, LONG_SMOOTHING_S / start_up.inflation**2, LONG_SMOOTHING_S)
    left = start_up.acquisition_error_s / np.maximum(age_s, start_up.acquisition_error_s)
    return np.asarray(
        steady_m2 * LONG_SMOOTHING_S / smoothed_for_s
        + (young * left * start_up.acquisition_sigma_m) ** 2
        + unsettled_m**2
    )


def needless_young(settings: Settings, usable: Flags, young: Flags) -> Flags:
    """By (epoch, satellite)."""
    return np.asarray(young & ((usable & ~young).sum(axis=1, keepdims=True) >= settings.start_up.enough_sources))
