"""The part of a receiver's files that the user wants evaluated."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from gbas_ref.batch.references import CLOCK_SLACK_S
from gbas_ref.errors import InputError
from gbas_ref.gnss.navigation import Navigation
from gbas_ref.gnss.observations import Observations, read_observations
from gbas_ref.gnss.satellites import NAMES


@dataclass(frozen=True)
class Selection:
    """The window is in GPS time, and includes both ends. Satellites are named as in RINEX."""

    first_s: float = -math.inf
    last_s: float = math.inf
    excluded: tuple[str, ...] = ()

    def read(self, paths: Sequence[Path], navigation: Navigation) -> Observations:
        """One receiver's pieces, with the constellations of the navigation data."""
        whole = read_observations(paths, navigation.systems, navigation.glonass_channels)
        first, end = np.searchsorted(whole.time_s, [self.first_s - CLOCK_SLACK_S, self.last_s + CLOCK_SLACK_S])
        if first >= end:
            raise InputError(f"has no epoch in the time window: it runs from {whole.span}", whole.path)
        excluded = np.isin(NAMES[: whole.code_m.shape[1]], self.excluded)
        whole.code_m[:, excluded] = whole.carrier_m[:, excluded] = np.nan
        return whole.rows(slice(first, end))
