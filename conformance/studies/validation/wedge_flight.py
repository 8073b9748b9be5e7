"""The whole reference station and receiver, flown through a wedge: measurements in, messages between, positions out."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gbas_ref.airborne import observations as airborne
from gbas_ref.airborne.receiver import Receiver
from gbas_ref.airborne.settings import MonitorSettings
from gbas_ref.airborne.settings import Settings as ReceiverSettings
from gbas_ref.analysis.ionosphere.encounter import SpeedProfile, Wedges
from gbas_ref.ground import measurements as ground
from gbas_ref.ground.settings import Settings, Thresholds
from gbas_ref.ground.station import Station
from gbas_ref.protocols.projection import Floats

NO_AIRBORNE_MONITORS = MonitorSettings(divergence_threshold_m_s=1e3, dsigma_threshold_m=1e3)
NO_GROUND_MONITORS = Thresholds(divergence_m_s=1e3, carrier_step_m=1e3)

_TIMES_S = np.linspace(-700, 0, 1401)
_BROADCAST_FROM_S = -6.0
_START_OF_WEEK_S = 1000.0
# The station is on the equator, so the axes are up, east and north. The aircraft flies east.
_STATION_M = np.array([6378137.0, 0.0, 0.0])
_EAST = np.array([0.0, 1.0, 0.0])
# With four satellites, the position gives back the range error of the first, which is behind the wedge.
_RAYS = np.array([[1, 0, 0], [0.6, 0.8, 0], [0.6, -0.48, 0.64], [0.6, -0.48, -0.64]])
_SATELLITES_M = _STATION_M + 2.2e7 * _RAYS


def flown_error_m(
    wedge: Wedges,
    slope_mm_km: float,
    profile: SpeedProfile,
    service: str = "D",
    ground_monitors: Thresholds = NO_GROUND_MONITORS,
    airborne_monitors: MonitorSettings = NO_AIRBORNE_MONITORS,
) -> float | None:
    """The size of the range error in the receiver's last position, or None if a monitor has barred the satellite."""
    antennas_m = [_STATION_M.tolist()] * 2
    place = Settings(antennas_m=antennas_m, latitude_deg=0, longitude_deg=0, height_m=0, message_types=(1, 11))
    station = Station(replace(place, thresholds=ground_monitors, refractivity_index=16, scale_height_m=0))
    receiver = Receiver(None, ReceiverSettings(service_types=service, monitors=airborne_monitors))
    positions_m = profile.positions_m(_TIMES_S)
    # The delays are worked out here, from the wedge's definition, and not by the code that this checks.
    station_m = wedge.station_m + wedge.drift_m_s * _TIMES_S
    places_m = np.array([station_m, station_m + wedge.offset_m + wedge.cosine * positions_m])
    delays_m = slope_mm_km * 1e-6 * places_m.clip(0, wedge.width_m)
    aircraft_m = _STATION_M + np.outer(positions_m - np.abs(wedge.offset_m), _EAST)
    for time_s, (at_station_m, at_aircraft_m), position_m in zip(_TIMES_S, delays_m.T, aircraft_m, strict=True):
        gps_s = _START_OF_WEEK_S + float(time_s)
        seen = {
            number: ground.Observation(code_m, carrier_m, [ground.Orbit(1, satellite_m, 0.0)])
            for number, code_m, carrier_m, satellite_m in _measured(_STATION_M, at_station_m)
        }
        station.corrector.track(gps_s, [seen, seen])
        observations = [
            airborne.Observation(number, code_m, carrier_m, [airborne.SatelliteState(1, satellite_m, 0.0)])
            for number, code_m, carrier_m, satellite_m in _measured(position_m, at_aircraft_m)
        ]
        for burst in station.broadcast(station.corrector.corrections()) if time_s >= _BROADCAST_FROM_S else ():
            receiver.receive(gps_s, burst.data)
        epoch = airborne.Epoch(gps_s, observations, speed_m_s=profile.speeds_m_s[-1])
        if time_s < 0:
            receiver.track(epoch)
    output = receiver.process(epoch)
    if output.position_m is None:
        return None
    return abs(float((_RAYS[0] - _RAYS[1]) @ (np.array(output.position_m) - aircraft_m[-1])))


def _measured(position_m: Floats, delay_m: float) -> Sequence[tuple[int, float, float, airborne.Ecef]]:
    """Each satellite's number, code, carrier and position."""
    ranges_m = np.linalg.norm(_SATELLITES_M - position_m, axis=1).tolist()
    return [
        (number, range_m + own_m, range_m - own_m, tuple(satellite_m))
        for number, range_m, own_m, satellite_m in zip(
            (1, 2, 3, 4), ranges_m, (float(delay_m), 0, 0, 0), _SATELLITES_M.tolist(), strict=True
        )
    ]
