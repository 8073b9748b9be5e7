"""What each observation file turned out to hold, and whether the files belong together."""

import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from gbas_ref.batch.reasons import Exclusion
from gbas_ref.batch.tracking import Track
from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import PRNS
from gbas_ref.gnss.gps_time import span_text
from gbas_ref.gnss.navigation import NONE, Navigation
from gbas_ref.gnss.observations import Observations
from gbas_ref.protocols.projection import UNKNOWNS


@dataclass(frozen=True)
class FileSummary:
    """`fingerprints` has one number for each epoch's code, so that a copy of a file is known for one."""

    path: Path
    first_s: float
    last_s: float
    epochs: int
    interval_s: float
    gaps: int
    clock_jumps: int
    slips: int
    remarks: tuple[str, ...]
    fingerprints: frozenset[int]
    changes: tuple[str, ...]
    exclusions: tuple[Exclusion, ...]

    @classmethod
    def of(cls, observations: Observations, tracked: Track, exclusions: tuple[Exclusion, ...] = ()) -> "FileSummary":
        time_s, code_m = observations.time_s, observations.code_m
        fingerprints = frozenset(map(zlib.crc32, np.nan_to_num(code_m[np.isfinite(code_m).any(axis=1)])))
        counts = (tracked.gaps, tracked.clock_jumps, tracked.slips)
        span = (float(time_s[0]), float(time_s[-1]), len(time_s), observations.interval_s)
        return cls(
            observations.path, *span, *counts, observations.remarks, fingerprints, observations.changes, exclusions
        )

    @property
    def span(self) -> str:
        return span_text(self.first_s, self.last_s)

    def is_same_receiver(self, other: "FileSummary") -> bool:
        return 2 * len(self.fingerprints & other.fingerprints) > min(len(self.fingerprints), len(other.fingerprints))


def check_navigation_covers(observations: Observations, navigation: Navigation) -> None:
    usable = (navigation.in_use(observations.time_s) != NONE) & np.isfinite(observations.code_m)
    if usable[:, :PRNS].sum(axis=1).max() < UNKNOWNS:
        raise InputError(
            f"no epoch has four GPS satellites with a healthy ephemeris. The file runs from {observations.span}, "
            f"and the navigation data, which must overlap it, from {navigation.span}",
            observations.path,
        )
