"""One reference receiver: its channels from epoch to epoch, and which of them the monitors trust."""

import math
from collections.abc import Mapping
from statistics import median

from gbas_ref.ground import monitors
from gbas_ref.ground.channels import Channel
from gbas_ref.ground.ephemerides import HeldEphemeris, orbit_with
from gbas_ref.ground.measurements import Observation, Orbit, Position
from gbas_ref.ground.settings import Settings
from gbas_ref.protocols.smoothing import SPEED_OF_LIGHT_M_S
from gbas_ref.ranging_sources import GLONASS_IDS

# A channel, its new residual and its new code minus carrier
_Continuing = dict[int, tuple[Channel, float, float]]


class ReferenceReceiver:
    def __init__(self, antenna_m: Position, settings: Settings, glonass_delay_m: float = 0.0) -> None:
        self._antenna_m, self._settings, self._glonass_delay_m = antenna_m, settings, glonass_delay_m
        self._time_s = -math.inf
        self._quarantined_until_s: dict[int, float] = {}
        self.channels: dict[int, Channel] = {}

    def track(self, time_s: float, observed: Mapping[int, Observation], held: Mapping[int, HeldEphemeris]) -> None:
        """A source that is missing, or has slipped, starts its filters again."""
        interval_s, self._time_s = time_s - self._time_s, time_s
        before = self.channels if interval_s <= self._settings.longest_gap_s else {}
        self.channels = {}
        continuing: _Continuing = {}
        for source_id, (code_m, carrier_m, orbits, slipped) in observed.items():
            if source_id not in held:
                continue
            iod = held[source_id].iod
            orbit = orbits[0] if orbits[0].iod == iod else orbit_with(iod, orbits)
            if orbit is None:
                continue
            residual_m = self._modelled_m(orbit) - carrier_m
            code_minus_carrier_m = code_m - carrier_m - (self._glonass_delay_m if source_id in GLONASS_IDS else 0.0)
            channel = None if slipped else before.get(source_id)
            if channel is None:
                channel = Channel(iod, residual_m, code_minus_carrier_m)
            else:
                if channel.iod != iod:
                    self._change_over(channel, orbit, orbit_with(channel.iod, orbits))
                continuing[source_id] = (channel, residual_m, code_minus_carrier_m)
            self.channels[source_id] = channel
        if continuing:
            self._advance(interval_s, continuing)

    def suspect(self) -> set[int]:
        """The tracked sources that a monitor objects to."""
        quarantined = {each for each, until_s in self._quarantined_until_s.items() if self._time_s < until_s}
        corrections_m = {source_id: each.residual_m - each.long_m for source_id, each in self.channels.items()}
        objections = quarantined.union(monitors.implausible(corrections_m, self._settings.thresholds))
        return objections & self.channels.keys()

    def _modelled_m(self, orbit: Orbit) -> float:
        return math.dist(orbit.position_m, self._antenna_m) - SPEED_OF_LIGHT_M_S * orbit.clock_offset_s

    def _change_over(self, channel: Channel, new: Orbit, old: Orbit | None) -> None:
        """The step between two ephemerides is no motion. Without the old one, this epoch has no rate."""
        channel.iod = new.iod
        if old is None:
            channel.residual_m, channel.residual_rate_m_s = math.nan, None
        else:
            channel.residual_m += self._modelled_m(new) - self._modelled_m(old)

    def _advance(self, interval_s: float, continuing: _Continuing) -> None:
        limits, variable = self._settings.thresholds, self._settings.variable_start_up
        clock_m = _clock_movement_m(interval_s, continuing)
        code_jump_m = median([new_m - channel.code_minus_carrier_m for channel, _, new_m in continuing.values()])
        if abs(code_jump_m) > limits.clock_jump_m:
            for channel, _, _ in continuing.values():
                channel.shift_code(code_jump_m)
        gain = 1 - math.exp(-interval_s / limits.divergence_time_constant_s)
        for source_id, (channel, residual_m, new_m) in continuing.items():
            if channel.residual_rate_m_s is not None:
                surprise_m = residual_m - channel.residual_m - clock_m - channel.residual_rate_m_s * interval_s
            else:
                surprise_m = 0.0
                if math.isnan(channel.residual_m):
                    channel.residual_m = residual_m - clock_m - channel.long_rate_m_s * interval_s
            divergence_m_s = (new_m - channel.code_minus_carrier_m) / interval_s
            if monitors.stepped(new_m - channel.long_m, surprise_m, interval_s, limits):
                self.channels[source_id] = Channel(channel.iod, residual_m, new_m)
            else:
                channel.advance(interval_s, residual_m, new_m, clock_m, variable)
                if not monitors.diverging(channel, divergence_m_s, gain, limits):
                    continue
            self._quarantined_until_s[source_id] = self._time_s + limits.quarantine_s


def _clock_movement_m(interval_s: float, continuing: _Continuing) -> float:
    """The median of what the channels did not predict, so that one faulty source does not move it."""
    unpredicted_m = [
        residual_m - channel.residual_m - channel.residual_rate_m_s * interval_s
        for channel, residual_m, _ in continuing.values()
        if channel.residual_rate_m_s is not None
    ]
    if unpredicted_m:
        return median(unpredicted_m)
    moved_m = [residual_m - channel.residual_m for channel, residual_m, _ in continuing.values()]
    return median([each for each in moved_m if not math.isnan(each)] or [0.0])
