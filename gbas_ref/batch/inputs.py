"""What each observation file turned out to hold, and whether the files belong together."""

import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from gbas_ref.batch.reasons import Exclusion
from gbas_ref.batch.time_tags import check_time_tags
from gbas_ref.batch.tracking import Track
from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import PRNS, Floats, row_median, spread
from gbas_ref.gnss.gps_time import span_text
from gbas_ref.gnss.navigation import NONE, Navigation
from gbas_ref.gnss.observations import Observations
from gbas_ref.protocols.projection import UNKNOWNS

_MOST_EPOCHS, _CLEAR_CHANGE_M = 100, 20.0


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


def check_observations(observations: Observations, navigation: Navigation, near_m: Floats) -> None:
    """Faults of the whole file, which would otherwise be laid on its survey or its satellites."""
    check_navigation_covers(observations, navigation)
    check_time_tags(observations, navigation, near_m)
    _check_carrier_follows_code(observations)


def _check_carrier_follows_code(observations: Observations) -> None:
    """Some converters write the carrier with the sign of the Doppler, or in metres."""
    rows = np.arange(len(observations.time_s) - 1)[spread(len(observations.time_s), _MOST_EPOCHS)]
    code_m, carrier_m = (
        each[rows + 1, :PRNS] - each[rows, :PRNS] for each in (observations.code_m, observations.carrier_m)
    )
    code_m[np.isnan(carrier_m)] = carrier_m[np.isnan(code_m)] = np.nan
    code_m, carrier_m = (each - row_median(each)[:, None] for each in (code_m, carrier_m))
    moved = np.abs(code_m) > _CLEAR_CHANGE_M
    if moved.sum() > len(rows) > 2 and abs((ratio := float(np.median(carrier_m[moved] / code_m[moved]))) - 1) > 0.5:
        raise InputError(
            f"its carrier changes {ratio:.2f} times as much as its code. In RINEX the carrier is in cycles, and grows "
            "with the range",
            observations.path,
        )


def check_navigation_covers(observations: Observations, navigation: Navigation) -> None:
    usable = (navigation.in_use(observations.time_s) != NONE) & np.isfinite(observations.code_m)
    if usable[:, :PRNS].sum(axis=1).max() < UNKNOWNS:
        raise InputError(
            f"no epoch has four GPS satellites with a healthy ephemeris. The file runs from {observations.span}, "
            f"and the navigation data, which must overlap it, from {navigation.span}",
            observations.path,
        )
