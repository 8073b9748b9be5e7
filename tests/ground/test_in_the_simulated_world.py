"""The reference station on GPS, GLONASS and SBAS orbits: equal to its batch twin, and with every monitor quiet."""

from dataclasses import replace

import numpy as np
import pytest

from gbas_ref.batch.references import reference_from
from gbas_ref.batch.station import combine, station_settings
from gbas_ref.gnss.positions import geodetic
from gbas_ref.gnss.satellites import COLUMN_OF_SOURCE_ID, COLUMNS, GLONASS
from gbas_ref.gnss.simulator.front_end import FrontEnd
from gbas_ref.gnss.simulator.orbits import Sighting
from gbas_ref.gnss.simulator.sky import Sky, Troposphere, healthy_navigation
from gbas_ref.ground.measurements import Observation, Orbit
from gbas_ref.ground.settings import CarrierThresholds
from gbas_ref.ground.station import Station
from tests.evaluation.site import ANTENNAS_M, START_S
from tests.evaluation.test_equal_to_reference import by_epoch

SKY_DEG = {2: (120, 75), 5: (80, 25), 9: (150, 40), 14: (200, 8), 21: (250, 50), 27: (300, 18)}
SKY_DEG |= {38: (55, 30), 45: (120, 55), 61: (270, 35), 123: (160, 35)}
TIME_S = START_S - 600 + np.arange(0.0, 80)
GLONASS_DELAYS_M = (0, 4, -7, 12)


@pytest.fixture(scope="module")
def world():
    seen = [(TIME_S[0], Sighting(key, *each, iod=key)) for key, each in SKY_DEG.items()]
    navigation = healthy_navigation(seen, ANTENNAS_M[0], TIME_S[0], TIME_S[-1])
    sky, files = Sky(navigation, Troposphere(height_m=float(geodetic(ANTENNAS_M[0])[2]))), []
    for number, antenna_m in enumerate(ANTENNAS_M):
        noise = {"code_noise_m": 0.3, "carrier_noise_m": 0.003}
        front_end = FrontEnd(
            seed=number, clock_offset_s=2e-4 * number, clock_jumps_s=[TIME_S[30] + 9 * number], **noise
        )
        files.append(front_end.measure(sky, TIME_S, lambda _, at=antenna_m: at, name=str(number)).observations)
        files[-1].code_m[:, COLUMNS[GLONASS]] += GLONASS_DELAYS_M[number]
    return navigation, files, station_settings(ANTENNAS_M, fast_d=True, corrects_glonass=True)


def corrections(navigation, files, settings):
    """For each epoch, by source."""
    station = Station(settings)
    feeds = [by_epoch(each, navigation, [at] * len(TIME_S)) for each, at in zip(files, ANTENNAS_M, strict=True)]
    for time_s, *seen in zip(TIME_S, *feeds, strict=True):
        epoch = [
            {
                key: Observation(code, carrier, [Orbit(*each) for each in orbits])
                for key, (code, carrier, orbits, _) in own.items()
            }
            for own in seen
        ]
        station.corrector.track(time_s, epoch)
        yield {each.source_id: each for each in station.corrector.corrections().corrections if each.combined}


def test_the_batch_twin_gives_the_same_corrections(world):
    navigation, files, settings = world
    twin = combine(
        [reference_from(each, ANTENNAS_M[n], navigation, settings) for n, each in enumerate(files)], settings
    )
    assert -twin.glonass_biases_m == pytest.approx(GLONASS_DELAYS_M, abs=0.3)
    columns = COLUMN_OF_SOURCE_ID[list(SKY_DEG)]
    for row, found in enumerate(
        corrections(navigation, files, replace(settings, glonass_delays_m=-twin.glonass_biases_m))
    ):
        for name in ("prc_m", "prc_30_m"):
            own_m = [getattr(found[each].combined, name) for each in SKY_DEG]
            assert getattr(twin, name)[row, columns] == pytest.approx(own_m, abs=0.002)
        own_m = np.array([found[each].combined.b_values_m for each in SKY_DEG])
        assert twin.b_m[:, row, columns] == pytest.approx(own_m.T, abs=0.002)


def test_the_carrier_monitors_bear_clock_offsets_and_jumps(world):
    navigation, files, settings = world
    settings = replace(settings, glonass_delays_m=GLONASS_DELAYS_M, carrier_monitors=CarrierThresholds())
    for found in corrections(navigation, files, settings):
        assert {key: each.fit_for_gast_d for key, each in found.items()} == {key: not 37 < key < 62 for key in SKY_DEG}
