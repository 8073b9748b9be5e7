"""From the measurements of all the reference receivers to each source's monitored correction."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from gbas_ref.accuracy import LOWEST_ELEVATION_DEG, ground_accuracy_m
from gbas_ref.errors import InputError
from gbas_ref.ground import monitors
from gbas_ref.ground.carrier_monitors import CarrierMonitors
from gbas_ref.ground.channels import Channel
from gbas_ref.ground.combination import Combined, consistent_corrections
from gbas_ref.ground.ephemerides import Ephemerides, orbit_with
from gbas_ref.ground.measurements import Epoch, Orbit, Position
from gbas_ref.ground.settings import Settings
from gbas_ref.ground.tracking import ReferenceReceiver
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S, SHORT_SMOOTHING_S
from gbas_ref.ranging_sources import Constellation, broadcast_iod, constellation_of


class Correction(NamedTuple):
    """One source, unrounded. Where a monitor has withdrawn it, `combined` is None and the sigmas mean nothing.

    A source that the gradient monitor cannot watch is not `fit_for_gast_d` (B-3.6.7.3.4).
    """

    source_id: int
    iod: int
    ephemeris_crc: int
    elevation_deg: float
    combined: Combined | None = None
    sigma_pr_gnd_m: float = 0.0
    sigma_pr_gnd_30_m: float = 0.0
    fit_for_gast_d: bool = True


class CorrectionSet(NamedTuple):
    """`announced` has just changed its ephemeris. A `station_fault` leaves too few sound receivers."""

    time_s: float
    corrections: list[Correction]
    announced: int | None
    station_fault: bool


class Corrector:
    """Call `track` at every epoch, and `corrections` wherever they are wanted."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._ephemerides = Ephemerides(settings)
        self._receivers = [
            ReferenceReceiver(antenna_m, settings, delay_m)
            for antenna_m, delay_m in zip(settings.antennas_m, settings.glonass_delays_m, strict=False)
        ]
        self._carrier_monitors = (
            CarrierMonitors(settings, settings.carrier_monitors) if settings.carrier_monitors else None
        )
        self._time_s = -math.inf
        self._orbits: dict[int, Sequence[Orbit]] = {}
        latitude, longitude = math.radians(settings.latitude_deg), math.radians(settings.longitude_deg)
        self._up = (
            math.cos(latitude) * math.cos(longitude),
            math.cos(latitude) * math.sin(longitude),
            math.sin(latitude),
        )

    def track(self, time_s: float, epoch: Epoch) -> None:
        """`time_s` is GPS time, counted from the start of any week."""
        if not time_s > self._time_s:
            raise InputError(f"the epoch at {time_s} s does not come after the one at {self._time_s} s")
        if len(epoch) != len(self._receivers):
            raise InputError(f"the epoch at {time_s} s has {len(epoch)} receivers, not {len(self._receivers)}")
        self._time_s = time_s
        self._orbits = {}
        for observed in epoch:
            for source_id in filter(self._settings.corrects, observed.keys() - self._orbits.keys()):
                self._orbits[source_id] = observed[source_id].orbits
        self._ephemerides.update(time_s, self._orbits)
        for receiver, observed in zip(self._receivers, epoch, strict=True):
            receiver.track(time_s, observed, self._ephemerides.held)
        if self._carrier_monitors:
            self._carrier_monitors.watch(time_s, self._screened(set(self._elevations_in_view_deg()))[0])

    def corrections(self) -> CorrectionSet:
        settings, elevations_deg = self._settings, self._elevations_in_view_deg()
        sound, withdrawn, failed = self._screened(set(elevations_deg))
        barred = self._carrier_monitors.barred() if self._carrier_monitors else set()
        trusted = [
            {key: each for key, each in channels.items() if each.age_s >= settings.settling_s and key not in barred}
            for channels in sound
        ]
        combined = consistent_corrections(trusted, settings)
        corrections = [
            self._correction(source_id, elevation_deg, combined.get(source_id))
            for source_id, elevation_deg in elevations_deg.items()
            if source_id in combined or source_id in withdrawn or source_id in barred
        ]
        station_fault = len(self._receivers) - failed < settings.fewest_receivers
        return CorrectionSet(self._time_s, corrections, self._ephemerides.announced, station_fault)

    def _elevations_in_view_deg(self) -> dict[int, float]:
        elevations_deg = {each: self._elevation_deg(self._position_m(each)) for each in sorted(self._orbits)}
        return {key: each for key, each in elevations_deg.items() if each >= self._settings.mask_deg}

    def _screened(self, in_view: set[int]) -> tuple[list[dict[int, Channel]], set[int], int]:
        """Each receiver's sound channels, the sources that a monitor objects to, and how many receivers have failed."""
        held = self._ephemerides.held
        withdrawn = {source_id for source_id in in_view if held[source_id].faulty}
        sound, failed = [], 0
        for receiver in self._receivers:
            tracked = in_view & receiver.channels.keys()
            suspect = receiver.suspect() & tracked
            if monitors.receiver_failed(tracked, suspect):
                suspect, failed = tracked, failed + 1
            sound.append({each: receiver.channels[each] for each in tracked - suspect if not held[each].faulty})
            withdrawn |= suspect
        return sound, withdrawn, failed

    def _position_m(self, source_id: int) -> Position:
        orbits = self._orbits[source_id]
        return (orbit_with(self._ephemerides.held[source_id].iod, orbits) or orbits[-1]).position_m

    def _elevation_deg(self, position_m: Position) -> float:
        antenna_m = self._settings.antennas_m[0]
        height_m = sum([(far - near) * up for far, near, up in zip(position_m, antenna_m, self._up, strict=True)])
        return math.degrees(math.asin(min(height_m / math.dist(position_m, antenna_m), 1.0)))

    def _correction(self, source_id: int, elevation_deg: float, combined: Combined | None) -> Correction:
        """The sigmas are assumptions: the designator's curve, scaled as white noise would be by less smoothing."""
        held, settings = self._ephemerides.held[source_id], self._settings
        iod = broadcast_iod(source_id, held.iod)
        if combined is None:
            return Correction(source_id, iod, held.crc, elevation_deg)
        curve_m = settings.sigma_inflation * ground_accuracy_m(
            constellation_of(source_id) or Constellation.GPS,
            settings.accuracy_designator,
            combined.receivers,
            max(elevation_deg, LOWEST_ELEVATION_DEG),
        )
        least_s = LONG_SMOOTHING_S / settings.start_up_inflation**2
        sigmas_m = [
            curve_m * math.sqrt(LONG_SMOOTHING_S / max(min(combined.age_s, smoothing_s), least_s))
            for smoothing_s in (LONG_SMOOTHING_S, SHORT_SMOOTHING_S)
        ]
        watched = self._carrier_monitors is None or source_id in self._carrier_monitors.watched
        return Correction(source_id, iod, held.crc, elevation_deg, combined, sigmas_m[0], sigmas_m[1], watched)
