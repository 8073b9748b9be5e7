"""Table D-X of D 7.5.12.3, end to end: a station that uses all its time, into the reference receiver."""

import math

import numpy as np
import pytest

from conformance.subjects.reference.ground import ground_station
from conformance.suite.station_scenarios.scenario import Scenario
from gbas_ref.airborne.observations import Epoch, Observation, SatelliteState
from gbas_ref.airborne.receiver import Receiver
from gbas_ref.airborne.settings import Settings
from tests.faults.ground import configured, late, together

CHANNEL = 20000 + 40 * 4 + 411 * 22
STEP_S = 0.1
MISLEADING_M = 5

# Service type, height above the threshold in metres, the ground's time, and the table's nominal and maximum times
TABLE = [
    ("C", 30, 3, 3, 6),
    ("D", 150, 3, 3, 6),
    ("D", 30, 3, 3, 4),
    ("D", 150, 1.5, 1.5, 4.5),
    ("D", 30, 1.5, 1.5, 2.5),
]


def outputs(scenario, service_type, height_m):
    """Each output's time, whether it gives that service, and its error. Bursts count from their last bit."""
    start_s, up = scenario.given["week_time_s"], scenario.east_north_up[2]
    aircraft_m = scenario.aircraft_m + (height_m - 30) * up
    waiting = [
        (burst["time_s"] + (88 + 4 * len(burst["data_hex"]) + 48) / 31500, bytes.fromhex(burst["data_hex"]))
        for burst in ground_station(**scenario.request())["bursts"]
    ]
    times_s = np.arange(scenario.report_from_s, scenario.end_s, STEP_S) + 0.03
    tracks = []
    for index, satellite in enumerate(scenario.satellites):
        [ephemeris] = satellite.ephemerides
        positions_m = ephemeris.positions_m(start_s + times_s, aircraft_m)
        ranges_m = np.linalg.norm(positions_m - aircraft_m, axis=1) - 299792458 * ephemeris.clock_offset_s
        code_m, carrier_m = (ranges_m + np.interp(times_s, scenario.times_s, each[index]) for each in scenario.delays_m)
        states = [
            [SatelliteState(ephemeris.iod, tuple(each), ephemeris.clock_offset_s, ephemeris.subframes(2200))]
            for each in positions_m
        ]
        tracks.append([Observation(satellite.id, *each) for each in zip(code_m, carrier_m, states, strict=True)])
    receiver = Receiver(CHANNEL, Settings(service_types=service_type.replace("D", "CD")))
    for time_s, *observations in zip(times_s, *tracks, strict=True):
        while waiting and waiting[0][0] <= time_s:
            sent_s, data = waiting.pop(0)
            receiver.receive(start_s + sent_s, data)
        output = receiver.process(Epoch(start_s + time_s, observations, final_stages=time_s > 214))
        serving = output.available and output.service_type == service_type
        yield time_s, serving, math.dist(output.position_m, aircraft_m) if serving else None


@pytest.mark.parametrize("action", ["empty", "stop"])
@pytest.mark.parametrize(("service_type", "height_m", "ground_s", "nominal_s", "maximum_s"), TABLE)
def test_signal_in_space_time_to_alert(
    service_type, height_m, ground_s, nominal_s, maximum_s, action, catalogue, monkeypatch
):
    together(configured(station_action=action, accuracy_designator="C"), late(ground_s, error_m=6))(monkeypatch)
    scenario = Scenario(catalogue, "all-receivers-faulty", (1, 11) if service_type == "D" else (1,))
    found = list(outputs(scenario, service_type, height_m))
    assert all(serving and error_m < 1 for time_s, serving, error_m in found if 214 < time_s < 215)
    misleading_s = STEP_S * sum(serving and error_m > MISLEADING_M for _, serving, error_m in found)
    allowed_s = maximum_s if action == "stop" else nominal_s
    assert allowed_s - 0.5 <= misleading_s <= allowed_s + 1e-9
