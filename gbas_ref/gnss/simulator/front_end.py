"""What a receiver measures of a sky: code, carrier, Doppler and C/N0, by its own clock."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gbas_ref.gnss.arrays import Flags, Floats
from gbas_ref.gnss.observations import Observations
from gbas_ref.gnss.satellites import column_count
from gbas_ref.gnss.simulator.sky import Sky
from gbas_ref.protocols.smoothing import SPEED_OF_LIGHT_M_S

Antenna = Callable[[Floats], Floats]
"""Its Earth-fixed position at each GPS time, or the one position of an antenna at rest."""

MASK_DEG = 3.0

_JUMP_S = 1e-3
_DOPPLER_SPAN_S = 0.0625
_HORIZON_CN0_DB_HZ, _ZENITH_CN0_DB_HZ = 37.0, 50.0


@dataclass
class Disturbances:
    """What is added to the code and the carrier at each epoch. Lock is lost with each slip that is not `unflagged`."""

    code_m: Floats
    carrier_m: Floats
    slip_cycles: Floats
    hidden: Flags
    unflagged: Flags

    @classmethod
    def none(cls, epochs: int, sky: Sky) -> "Disturbances":
        shape = (epochs, len(sky.columns))
        return cls(np.zeros(shape), np.zeros(shape), np.zeros(shape), np.zeros(shape, bool), np.zeros(shape, bool))


class Measured(NamedTuple):
    """`observations` and `range_rate_m_s` have the package's usual columns, and not the sky's."""

    observations: Observations
    range_rate_m_s: Floats


@dataclass(frozen=True, kw_only=True)
class FrontEnd:
    """The noise is one sigma of a raw measurement. The carrier's ambiguities are whole cycles.

    At each of `clock_jumps_s` the clock is set forward by a millisecond, or the next time back. That shows in the code
    and in the moment of sampling, while the carrier and the time tags run on.
    """

    seed: int = 0
    code_noise_m: float = 0.0
    noise_correlation_s: float = 1.0
    carrier_noise_m: float = 0.0
    clock_offset_s: float = -4.1e-4
    clock_drift: float = 1.3e-8
    clock_jumps_s: Sequence[float] = ()

    def measure(
        self, sky: Sky, tags_s: Floats, antenna: Antenna, disturbances: Disturbances | None = None, name: str = ""
    ) -> Measured:
        added, random = disturbances or Disturbances.none(len(tags_s), sky), np.random.default_rng(self.seed)
        jumps_s = _JUMP_S * (np.searchsorted(self.clock_jumps_s, tags_s, side="right") % 2)
        running_s = self.clock_offset_s + self.clock_drift * (tags_s - tags_s[0])
        time_s = tags_s - running_s - jumps_s
        paths = sky.paths(time_s, antenna(time_s))
        common_m = paths.range_m + paths.troposphere_m + SPEED_OF_LIGHT_M_S * running_s[:, None]

        code_m = common_m + paths.ionosphere_m + SPEED_OF_LIGHT_M_S * jumps_s[:, None] + added.code_m
        code_m += self.code_noise_m * gauss_markov(
            random, code_m.shape, tags_s[1] - tags_s[0], self.noise_correlation_s
        )
        cycles = random.integers(-1000, 1000, len(sky.columns)) + added.slip_cycles.cumsum(axis=0)
        carrier_m = common_m - paths.ionosphere_m + added.carrier_m + sky.wavelengths_m * cycles
        carrier_m += self.carrier_noise_m * random.normal(size=carrier_m.shape)
        before, after = (
            sky.paths(time_s + half_s, antenna(time_s + half_s)).range_m
            for half_s in (-_DOPPLER_SPAN_S / 2, _DOPPLER_SPAN_S / 2)
        )
        rate_m_s = (after - before) / _DOPPLER_SPAN_S + SPEED_OF_LIGHT_M_S * self.clock_drift
        rate_m_s += np.gradient(added.carrier_m, tags_s, axis=0)
        rise = np.sqrt(np.sin(np.radians(paths.elevation_deg.clip(0))))
        cn0_db_hz = _HORIZON_CN0_DB_HZ + (_ZENITH_CN0_DB_HZ - _HORIZON_CN0_DB_HZ) * rise

        tracked = (paths.elevation_deg >= MASK_DEG) & ~added.hidden

        def in_columns(values: Floats | Flags) -> Floats:
            spread = np.full((len(tags_s), column_count(sky.navigation.systems)), np.nan)
            spread[:, sky.columns] = np.where(tracked, values, np.nan)
            return spread

        lost_lock = in_columns((added.slip_cycles != 0) & ~added.unflagged) == 1
        arrays = in_columns(code_m), in_columns(carrier_m), lost_lock, np.full(lost_lock.shape, np.nan)
        return Measured(
            Observations(Path(name), tags_s, *arrays, cn0_db_hz=in_columns(cn0_db_hz)), in_columns(rate_m_s)
        )


def gauss_markov(
    random: np.random.Generator, shape: tuple[int, ...], interval_s: float, correlation_s: float
) -> Floats:
    """First-order noise with a variance of 1, which is correlated from row to row."""
    kept = math.exp(-interval_s / correlation_s)
    noise = random.normal(size=shape)
    noise[1:] *= math.sqrt(1 - kept**2)
    for before, row in pairwise(noise):
        row += kept * before
    return noise
