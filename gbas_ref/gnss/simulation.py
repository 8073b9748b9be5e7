"""A made-up constellation and its measurements, with code noise of a known size."""

import math
from collections.abc import Callable
from pathlib import Path

import numpy as np

from gbas_ref.gnss.arrays import PRNS, Floats
from gbas_ref.gnss.gps_time import WEEK_S
from gbas_ref.gnss.navigation import Ephemeris
from gbas_ref.gnss.observations import Observations
from gbas_ref.gnss.orbits import EARTH_ROTATION_RAD_S, GRAVITY_M3_S2, ranges, satellite_state
from gbas_ref.gnss.positions import elevations_deg, geodetic, nominal_troposphere_m
from gbas_ref.gnss.simulator.front_end import gauss_markov
from gbas_ref.gnss.simulator.orbits import as_sent
from gbas_ref.protocols.atmosphere import obliquity
from gbas_ref.protocols.smoothing import GPS_L1_WAVELENGTH_M, LONG_SMOOTHING_S, SPEED_OF_LIGHT_M_S

_PLANES, _SLOTS = 6, 5
_UPLOAD_EVERY_S = 7200
_BROADCAST_CLOCK_ERROR_S = 3e-9
_ZENITH_IONOSPHERE_M = 2.0
_NOISE_CORRELATION_S = 20.0
_CARRIER_NOISE_M = 0.002
_MASK_DEG = 3.0


class Simulation:
    """Thirty satellites whose broadcast data changes every two hours, with a new clock error each time."""

    def __init__(self, start_s: float, duration_s: float, seed: int = 1) -> None:
        self._random = np.random.default_rng(seed)
        first_s = start_s // _UPLOAD_EVERY_S * _UPLOAD_EVERY_S
        self._orbits = [self._orbit(number, first_s) for number in range(_PLANES * _SLOTS)]
        uploads_s = np.arange(first_s, start_s + duration_s + _UPLOAD_EVERY_S, _UPLOAD_EVERY_S)
        self.ephemerides = [self._broadcast(orbit, toe) for toe in uploads_s.tolist() for orbit in self._orbits]

    def observe(
        self, time_s: Floats, antenna_m: Floats, smoothed_sigma_m: Callable[[float], float], name: str = "simulated"
    ) -> Observations:
        """`smoothed_sigma_m` gives, by elevation, the standard deviation of the code after 100 s smoothing."""
        antenna_m = np.broadcast_to(antenna_m, (len(time_s), 3))
        range_m, elevation_deg = np.full((2, len(time_s), PRNS), np.nan)
        for orbit in self._orbits:
            travel_s = np.full(len(time_s), 0.075)
            for _ in range(2):
                position_m, clock_m = satellite_state(orbit, time_s - travel_s)
                distance_m, directions = ranges(position_m, antenna_m)
                travel_s = distance_m / SPEED_OF_LIGHT_M_S
            range_m[:, orbit.prn - 1] = distance_m - clock_m
            elevation_deg[:, orbit.prn - 1] = elevations_deg(directions[:, None], antenna_m)[:, 0]
        range_m[~(elevation_deg >= _MASK_DEG)] = np.nan
        receiver_clock_m = self._random.uniform(-100, 100) + 20 * np.sin(time_s / self._random.uniform(500, 900))
        range_m += nominal_troposphere_m(elevation_deg, geodetic(antenna_m)[2]) + receiver_clock_m[:, None]
        ionosphere_m = _ZENITH_IONOSPHERE_M * _by_elevation(obliquity, elevation_deg)
        noise_m = _by_elevation(smoothed_sigma_m, elevation_deg) * self._unit_noise(time_s)
        carrier_m = range_m - ionosphere_m + self._random.normal(0, _CARRIER_NOISE_M, range_m.shape)
        carrier_m += GPS_L1_WAVELENGTH_M * self._random.integers(-1000, 1000, PRNS)
        nothing = np.full(range_m.shape, np.nan)
        return Observations(Path(name), time_s, range_m + ionosphere_m + noise_m, carrier_m, nothing > 0, nothing)

    def _unit_noise(self, time_s: Floats) -> Floats:
        """First-order Gauss-Markov noise, scaled to a variance of 1 at the smoothing filter's output."""
        interval_s = float(time_s[1] - time_s[0])
        kept, alpha = math.exp(-interval_s / _NOISE_CORRELATION_S), interval_s / LONG_SMOOTHING_S
        noise = gauss_markov(self._random, (len(time_s), PRNS), interval_s, _NOISE_CORRELATION_S)
        gain = alpha / (2 - alpha) * (1 + kept * (1 - alpha)) / (1 - kept * (1 - alpha))
        return noise / math.sqrt(gain)

    def _orbit(self, number: int, toe: float) -> Ephemeris:
        plane, slot = divmod(number, _SLOTS)
        return Ephemeris(*[0.0] * len(Ephemeris._fields))._replace(
            prn=number + 1,
            toc=toe,
            toe=toe,
            af0=self._random.uniform(-2e-4, 2e-4),
            af1=self._random.uniform(-5e-12, 5e-12),
            tgd=self._random.uniform(-1e-8, 1e-8),
            sqrt_a=5153.625,
            e=self._random.uniform(0.002, 0.015),
            i0=math.radians(55),
            omega0=math.tau * plane / _PLANES,
            omega_dot=-8e-9,
            m0=math.tau * (slot + plane / _PLANES) / _SLOTS,
        )

    def _broadcast(self, orbit: Ephemeris, toe: float) -> Ephemeris:
        since_s = toe - orbit.toe
        issue = toe // _UPLOAD_EVERY_S % 256
        new_weeks_s = (toe // WEEK_S - orbit.toe // WEEK_S) * WEEK_S
        moved = orbit._replace(
            toc=toe,
            toe=toe,
            sent=toe - _UPLOAD_EVERY_S,
            week=toe // WEEK_S,
            iode=issue,
            iodc=issue,
            accuracy=2.0,
            af0=orbit.af0 + orbit.af1 * since_s + self._random.normal(0, _BROADCAST_CLOCK_ERROR_S),
            m0=math.remainder(orbit.m0 + math.sqrt(GRAVITY_M3_S2) / orbit.sqrt_a**3 * since_s, math.tau),
            omega0=math.remainder(
                orbit.omega0 + orbit.omega_dot * since_s - EARTH_ROTATION_RAD_S * new_weeks_s, math.tau
            ),
        )
        return as_sent(moved)


def _by_elevation(function: Callable[[float], float], elevation_deg: Floats) -> Floats:
    grid_deg = np.linspace(5, 90, 851)
    return np.interp(elevation_deg, grid_deg, [function(each) for each in grid_deg])
