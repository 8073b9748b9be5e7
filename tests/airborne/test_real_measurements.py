"""What real measurements do, and the scenarios do not."""

import math

import pytest

from gbas_ref.airborne.observations import Epoch
from gbas_ref.airborne.output import Alert
from gbas_ref.airborne.receiver import Receiver
from gbas_ref.airborne.settings import Settings, StartUpSettings
from gbas_ref.errors import InputError
from tests.airborne.flights import SKY, Flight, place

MILLISECOND_M = 299_792.458


@pytest.mark.parametrize("interval_s", [0.5, 1, 30])
def test_a_large_clock_offset_does_not_move_the_position(interval_s):
    flight = Flight(interval_s=interval_s)
    flight.code_clock_m = flight.carrier_clock_m = 70 * MILLISECOND_M
    assert flight.fly(3).available
    assert flight.error_m < 0.001


@pytest.mark.parametrize("jumps", ["code_clock_m", "carrier_clock_m"])
def test_smoothing_goes_on_through_a_clock_jump(jumps):
    flight = Flight(settling_s=2)
    flight.fly(6)
    setattr(flight, jumps, -MILLISECOND_M)
    assert flight.fly().sources == tuple(SKY)
    assert flight.error_m < 0.001


@pytest.mark.parametrize(("slip_m", "flagged"), [(0.19, {9}), (25, set())])
def test_a_slip_restarts_that_filter_alone(slip_m, flagged):
    flight = Flight(settling_s=1, start_up=StartUpSettings(young_s=0))
    flight.fly(6)
    flight.carrier_errors_m, flight.lost_lock = {9: slip_m}, flagged
    assert set(SKY) - set(flight.fly().sources) == {9}
    flight.lost_lock = set()
    assert flight.fly(3).sources == tuple(SKY)
    assert flight.error_m < 0.001


def test_a_gap_restarts_every_filter():
    flight = Flight(settling_s=1)
    assert flight.fly(4).available
    flight.time_s += 61
    assert flight.fly().alerts == (Alert.TOO_FEW_SOURCES,)


def test_satellites_rise_and_set():
    flight = Flight(start_up=StartUpSettings(young_s=0))
    flight.fly(2)
    del flight.sky[5]
    flight.sky |= {7: (200, 6), 8: (20, 4)}
    assert set(flight.fly().sources) == set(SKY) - {5} | {7}
    assert flight.error_m < 0.001


def test_a_measurement_that_is_no_number_is_left_out():
    flight = Flight()
    flight.carrier_errors_m = {12: math.nan}
    assert set(flight.fly(2).sources) == set(SKY) - {12}


def test_without_a_channel_there_are_levels_and_no_limits():
    output = Flight(None, service_types="C").fly()
    assert (output.service_type, output.alerts, output.deviations, output.bounds.val_m) == ("C", (), None, None)
    assert 0 < output.bounds.lpl_m < output.bounds.vpl_m < 10


def test_the_speed_comes_from_the_positions():
    moving, still = Flight(service_types="C"), Flight(service_types="C")
    moving.velocity_m_s = place(0, 70, 0) - place(0, 0, 0)
    assert moving.fly(3).bounds.vpl_m > still.fly(3).bounds.vpl_m + 0.03
    assert moving.error_m < 0.001


def test_bad_use_is_refused():
    receiver = Receiver(None)
    receiver.process(Epoch(5.0, []))
    with pytest.raises(InputError, match="does not follow"):
        receiver.process(Epoch(5.0, []))
    with pytest.raises(InputError, match="not in the on-board database"):
        Receiver(40_001)
    with pytest.raises(InputError, match="letters A to D"):
        Settings(service_types="E")
    with pytest.raises(InputError, match="elevation mask"):
        Settings(elevation_mask_deg=2)
