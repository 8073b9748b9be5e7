"""Channel numbers (B-3.6.5.7). The selector is an approach's RPDS or the positioning service's RSDS."""

import math
from typing import NamedTuple

from gbas_ref.errors import InputError

BROADCAST_CHANNELS = range(20001, 40000)
DATABASE_CHANNELS = range(40000, 100000)

_BASE_CHANNEL = 20000
_BASE_MHZ = 108
_STEPS_PER_MHZ = 40
_CHANNELS_PER_SELECTOR = 411
_ASSIGNABLE_STEPS = range(1, 399)  # 108.025 to 117.950 MHz (D 7.8)


class Selection(NamedTuple):
    frequency_mhz: float
    selector: int


def channel_number(frequency_mhz: float, selector: int) -> int:
    steps = (frequency_mhz - _BASE_MHZ) * _STEPS_PER_MHZ
    if not math.isfinite(steps) or abs(steps - round(steps)) > 1e-3 or round(steps) not in _ASSIGNABLE_STEPS:
        raise InputError(f"{frequency_mhz} MHz is not a 25 kHz channel from 108.025 to 117.950 MHz")
    channel = _BASE_CHANNEL + round(steps) + _CHANNELS_PER_SELECTOR * selector
    if channel not in BROADCAST_CHANNELS:
        raise InputError(f"selector {selector} on {frequency_mhz} MHz has no channel from 20001 to 39999")
    return channel


def channel_selection(channel: int) -> Selection:
    selector, steps = divmod(channel - _BASE_CHANNEL, _CHANNELS_PER_SELECTOR)
    if channel not in BROADCAST_CHANNELS or steps not in _ASSIGNABLE_STEPS:
        raise InputError(f"channel {channel} maps to no frequency from 108.025 to 117.950 MHz")
    return Selection((_BASE_MHZ * _STEPS_PER_MHZ + steps) / _STEPS_PER_MHZ, selector)
