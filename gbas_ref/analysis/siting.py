"""The VDB link budget, and the separation between stations that share a frequency or are close to it (D 7.2)."""

import math
from dataclasses import dataclass
from typing import Literal

from gbas_ref.analysis.study import NAUTICAL_MILE_M
from gbas_ref.protocols.alert_limits import METRES_PER_FOOT
from gbas_ref.protocols.smoothing import SPEED_OF_LIGHT_M_S

Kind = Literal["gbas", "vor"]

CHANNEL_KHZ = 25
IMPLEMENTATION_LOSS_DB = {"horizontal": 15.0, "vertical": 11.0}
PROTECTED_HEIGHT_M = {"gbas": 10_000 * METRES_PER_FOOT, "vor": 40_000 * METRES_PER_FOOT}

_MINIMUM_SIGNAL_DBM = {"gbas": -72.0, "vor": -79.0}
# D/U in dB by channels of offset, for (desired, undesired): B-3.6.8.2.2.5, B-3.6.8.2.2.6 and Table D-2
_DESIRED_OVER_UNDESIRED_DB = {
    ("gbas", "gbas"): (26, -18, -43, -46),
    ("gbas", "vor"): (26, 0, -34, -46),
    ("vor", "gbas"): (26, 0, -34, -46, -65),
}
# The largest path loss for which Tables D-4 and D-5 set no restriction. Free space gives it within 1 km.
_UNRESTRICTED_LOSS_DB = 73
# Table D-2 ends here. The ratios that protect GBAS hold at any offset.
_WIDEST_VOR_OFFSET_KHZ = 100
_EFFECTIVE_EARTH_RADIUS_M = 4 / 3 * 6_371_000
_BEYOND_HORIZON_DB_PER_M = 0.5 / NAUTICAL_MILE_M


def free_space_loss_db(distance_m: float, frequency_mhz: float) -> float:
    return 20 * math.log10(4 * math.pi * distance_m * frequency_mhz * 1e6 / SPEED_OF_LIGHT_M_S)


def distance_for_loss_m(loss_db: float, frequency_mhz: float, receiver_height_m: float) -> float:
    """Free space up to the radio horizon of a transmitter on the ground, and 0.5 dB/NM beyond (D 7.2.1.3.3)."""
    horizon_m = math.sqrt(2 * _EFFECTIVE_EARTH_RADIUS_M * receiver_height_m)
    excess_db = loss_db - free_space_loss_db(horizon_m, frequency_mhz)
    return horizon_m + excess_db / _BEYOND_HORIZON_DB_PER_M if excess_db > 0 else horizon_m * 10 ** (excess_db / 20)


def protected_height_m(kind: Kind, coverage_m: float) -> float:
    """The usual height, or that at which the edge of a longer coverage comes into sight (D 7.2.1.1.2)."""
    return max(PROTECTED_HEIGHT_M[kind], coverage_m**2 / (2 * _EFFECTIVE_EARTH_RADIUS_M))


def watts(power_dbm: float) -> float:
    return 10 ** (power_dbm / 10 - 3)


@dataclass(frozen=True, kw_only=True)
class Link:
    """The defaults are those of Table D-3 for the approach service, with horizontal polarization."""

    range_m: float
    frequency_mhz: float
    sensitivity_dbm: float = -87.0
    implementation_loss_db: float = IMPLEMENTATION_LOSS_DB["horizontal"]
    operating_margin_db: float = 3.0
    fade_margin_db: float = 10.0

    @property
    def path_loss_db(self) -> float:
        return free_space_loss_db(self.range_m, self.frequency_mhz)

    @property
    def needed_erp_dbm(self) -> float:
        margins_db = self.operating_margin_db + self.fade_margin_db
        return self.sensitivity_dbm + self.implementation_loss_db + margins_db + self.path_loss_db


@dataclass(frozen=True, kw_only=True)
class Protection:
    """Of a desired station, out to its coverage and up to its height, from an undesired one (D 7.2.1.3.2)."""

    desired: Kind
    undesired: Kind
    frequency_mhz: float
    offset_khz: float
    undesired_erp_dbm: float
    coverage_m: float
    height_m: float

    @property
    def needed_loss_db(self) -> float:
        ratios_db = _DESIRED_OVER_UNDESIRED_DB[self.desired, self.undesired]
        ratio_db = ratios_db[min(int(abs(self.offset_khz) // CHANNEL_KHZ), len(ratios_db) - 1)]
        return ratio_db + self.undesired_erp_dbm - _MINIMUM_SIGNAL_DBM[self.desired]

    @property
    def separation_m(self) -> float | None:
        """None where there is no restriction."""
        beyond_the_table = self.desired == "vor" and abs(self.offset_khz) > _WIDEST_VOR_OFFSET_KHZ
        if self.needed_loss_db <= _UNRESTRICTED_LOSS_DB or beyond_the_table:
            return None
        return self.coverage_m + distance_for_loss_m(self.needed_loss_db, self.frequency_mhz, self.height_m)
