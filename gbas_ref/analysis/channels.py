"""Which channels a VDB may be assigned: the rules for FM broadcasts, ILS and VHF communications (D 7.2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from gbas_ref.analysis.siting import CHANNEL_KHZ, watts

# The note to Table D-6
HIGHEST_CHANNEL_KHZ = 117_950
# D 7.2.1.2.2 and D 7.2.1.2.3
LOWEST_CLEAR_OF_FM_KHZ = 108_100
# D 7.2.3
LOWEST_CLEAR_OF_ILS_KHZ = 112_025
ILS_CHANNELS_APART = 16
# D 7.2.4. The band of VHF communications starts at 118 MHz (Table B-79).
HIGHEST_CLEAR_OF_COMMUNICATIONS_KHZ = 116_400
LOWEST_COMMUNICATIONS_KHZ = 118_000
# What the figures of D 7.2.3 and D 7.2.4 hold for
LEAST_DISTANCE_M = 200
MOST_HORIZONTAL_W = 100
MOST_VERTICAL_W = 50

ASSIGNABLE_KHZ = range(LOWEST_CLEAR_OF_ILS_KHZ, HIGHEST_CHANNEL_KHZ + 1, CHANNEL_KHZ)
# The highest channel of the band that D 7.2.3 leaves to ILS
HIGHEST_ILS_KHZ = 111_975

# 47 dBm is how Table D-3 writes 50 W.
_POWER_ROUNDING = 1.005


@dataclass(frozen=True, kw_only=True)
class Transmitter:
    """A GBAS/H station has no vertical component."""

    horizontal_dbm: float
    vertical_dbm: float | None = None

    @property
    def is_within_the_guidance(self) -> bool:
        vertical_w = 0.0 if self.vertical_dbm is None else watts(self.vertical_dbm)
        return max(watts(self.horizontal_dbm) / MOST_HORIZONTAL_W, vertical_w / MOST_VERTICAL_W) <= _POWER_ROUNDING

    @property
    def channels_from_communications(self) -> int:
        return 32 if self.vertical_dbm is None else 64


@dataclass(frozen=True, kw_only=True)
class OtherService:
    """`distance_m` is from the VDB's antenna to the nearest place where the service is received."""

    name: str
    kind: Literal["ils", "com"]
    frequency_khz: float
    distance_m: float
    same_airport: bool = True


def is_precluded_by_fm(channel_khz: float, few_fm_stations: bool) -> bool:
    return channel_khz < LOWEST_CLEAR_OF_FM_KHZ and not few_fm_stations


def ils_questions(channel_khz: float, transmitter: Transmitter, services: Sequence[OtherService]) -> list[str]:
    """Why the channel needs a study of its compatibility with ILS. The standard has no criteria for one."""
    listed = [each for each in services if each.kind == "ils"]
    if not listed:
        is_near = channel_khz - HIGHEST_ILS_KHZ < ILS_CHANNELS_APART * CHANNEL_KHZ
        return [f"no ILS is listed, and one at this airport could be within {ILS_CHANNELS_APART} channels"] * is_near
    here = [each for each in listed if each.same_airport]
    return [why for each in here for why in _questions(channel_khz, transmitter, each, ILS_CHANNELS_APART)]


def communications_questions(
    channel_khz: float, transmitter: Transmitter, services: Sequence[OtherService]
) -> list[str]:
    """Why the channel needs a study of its compatibility with VHF communications."""
    if channel_khz <= HIGHEST_CLEAR_OF_COMMUNICATIONS_KHZ:
        return []
    # Aircraft may tune any channel, so with none listed the lowest stands for them.
    listed = [each for each in services if each.kind == "com"] or [
        OtherService(
            name="VHF communication at 118 MHz",
            kind="com",
            frequency_khz=LOWEST_COMMUNICATIONS_KHZ,
            distance_m=LEAST_DISTANCE_M,
        )
    ]
    apart = transmitter.channels_from_communications
    questions = [why for each in listed for why in _questions(channel_khz, transmitter, each, apart)]
    return [*questions, "VDL could interfere with the VDB"]


def _questions(channel_khz: float, transmitter: Transmitter, service: OtherService, channels: int) -> list[str]:
    too_near = abs(service.frequency_khz - channel_khz) < channels * CHANNEL_KHZ
    too_close = service.distance_m < LEAST_DISTANCE_M
    too_strong = not transmitter.is_within_the_guidance
    questions = {
        f"{service.name} is fewer than {channels} channels away": too_near,
        f"{service.name} is received within {LEAST_DISTANCE_M} m of the VDB": too_close,
        f"the power is above that for which the guidance clears {service.name}": too_strong,
    }
    return [question for question, holds in questions.items() if holds]
