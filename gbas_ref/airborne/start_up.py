"""Filters that have not settled: the sigma that bounds them (B-3.6.8.3.2.1), and when they wait instead."""

import math
from collections.abc import Sequence

from gbas_ref.accuracy import airborne_accuracy_m
from gbas_ref.airborne.settings import Settings
from gbas_ref.airborne.sources import UsableSource
from gbas_ref.protocols.error_model import sigma_multipath_m
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S
from gbas_ref.ranging_sources import Constellation, constellation_of


def steady_sigma_m(settings: Settings, constellation: Constellation, elevation_deg: float) -> float:
    """NaN for SBAS, unless the settings give it."""
    if constellation == Constellation.SBAS:
        return math.nan if settings.sigma_receiver_sbas_m is None else settings.sigma_receiver_sbas_m
    return settings.sigma_receiver_scale * airborne_accuracy_m(
        constellation, settings.accuracy_designator, elevation_deg
    )


def sigma_receiver_m(settings: Settings, source: UsableSource, elevation_deg: float) -> float:
    """The curves for noise and multipath hold after 100 s of smoothing. Until then, both count as white noise would.

    A satellite that has just been acquired may also start with a large error, which its filter averages away.
    """
    start_up = settings.start_up
    steady_m = steady_sigma_m(settings, constellation_of(source.id) or Constellation.GPS, elevation_deg)
    smoothed_for_s = max(min(source.age_s, LONG_SMOOTHING_S), LONG_SMOOTHING_S / start_up.inflation**2)
    unsmoothed_m2 = (LONG_SMOOTHING_S / smoothed_for_s - 1) * (steady_m**2 + sigma_multipath_m(elevation_deg) ** 2)
    left = start_up.acquisition_error_s / max(source.age_s, start_up.acquisition_error_s)
    acquisition_m2 = (source.young * left * start_up.acquisition_sigma_m) ** 2 + source.unsettled_m**2
    return math.sqrt(steady_m**2 + unsmoothed_m2 + acquisition_m2)


def without_needless_young(settings: Settings, sources: Sequence[UsableSource]) -> Sequence[UsableSource]:
    older = [each for each in sources if not each.young]
    return older if len(older) >= settings.start_up.enough_sources else sources
