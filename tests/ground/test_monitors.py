"""The reference station's monitors of gradients, ephemerides, slots and power, on noisy input."""

import math

import numpy as np
import pytest

from gbas_ref.errors import InputError
from gbas_ref.ground.settings import Settings
from gbas_ref.ground.station import Station
from tests.ground.real_site import ANTENNAS_M, RANGE_M, SKY_DEG, WAVELENGTH_M, across, broadcast, ray, valid
from tests.ground.site import moved

# The P and K_md_e of the reference protect against an ephemeris error up to this.
PROTECTED_M = 0.00018 * RANGE_M


def last_valid_s(frames, source_id):
    return max((time_s for time_s, messages in frames if source_id in valid(messages[11])), default=-math.inf)


def assert_only_withdrawn(frames, *source_ids):
    assert all(valid(messages[11]) >= SKY_DEG.keys() - set(source_ids) for _, messages in frames)


def test_noise_slips_and_an_ordinary_gradient_withdraw_nothing():
    def slipping(time_s, receiver, source_id, seen):
        slipped = (receiver, source_id) == (0, 9) and time_s >= 50
        return moved(seen, carrier_m=7 * WAVELENGTH_M * slipped)

    assert_only_withdrawn(broadcast(200, gradient=lambda time_s, source_id: (source_id, -8), change=slipping))


@pytest.mark.parametrize("slope_mm_km", [300, 500])
@pytest.mark.parametrize("bearing_deg", [0, 50, 90, 135])
def test_a_gradient_on_two_satellites_is_flagged_within_1_5_s(slope_mm_km, bearing_deg):
    slope = slope_mm_km * np.array([math.sin(math.radians(bearing_deg)), math.cos(math.radians(bearing_deg))])
    frames = broadcast(10, gradient=lambda time_s, source_id: slope * (source_id in (5, 14) and time_s >= 5))
    assert [4.5 <= last_valid_s(frames, each) < 6 for each in (5, 14)] == [True, True]
    assert_only_withdrawn(frames, 5, 14)


def test_three_antennas_bear_the_noise_and_still_find_a_gradient():
    frames = broadcast(
        155, gradient=lambda time_s, source_id: (0, 400 * (source_id == 9 and time_s >= 150)), receivers=3
    )
    assert 149.5 <= last_valid_s(frames, 9) < 151
    assert_only_withdrawn(frames, 9)


def test_a_satellite_that_rises_behind_a_still_gradient_is_never_valid():
    frames = broadcast(
        10,
        gradient=lambda time_s, source_id: (300 * (source_id == 14), 0),
        change=lambda time_s, receiver, source_id, seen: None if source_id == 14 and time_s < 4 else seen,
    )
    assert last_valid_s(frames, 14) == -math.inf
    assert_only_withdrawn(frames, 14)


def test_what_the_gradient_monitor_cannot_watch_is_invalid_in_type_11_alone():
    def hidden(time_s, receiver, source_id, seen):
        return None if source_id == 9 and receiver < 2 else seen

    sky_deg = SKY_DEG | {40: (100, 60), 126: (180, 30)}
    _, messages = broadcast(2, change=hidden, sky_deg=sky_deg, corrects_glonass=True)[-1]
    assert (valid(messages[1]), valid(messages[11])) == (set(sky_deg), sky_deg.keys() - {9, 40})


@pytest.mark.parametrize("error_km", [8, 30, 100, 600])
@pytest.mark.parametrize("direction", [0, 1])
def test_an_ephemeris_that_is_wrong_at_acquisition_is_never_used(error_km, direction):
    """Types A1 and B, with no earlier ephemeris to compare, and with a range that is right."""

    def off_orbit(time_s, source_id):
        angle = 1000 * error_km / RANGE_M * (source_id == 9)
        return RANGE_M * (math.sin(angle) * across(9, time_s)[direction] + (math.cos(angle) - 1) * ray(9, time_s))

    frames = broadcast(3, off_orbit=off_orbit)
    assert last_valid_s(frames, 9) == -math.inf
    assert_only_withdrawn(frames, 9)


@pytest.mark.parametrize(
    ("speed_m_s", "direction", "within_s"), [(0.2, "along", 3), (10, "turning", 45), (50, "level", PROTECTED_M / 50)]
)
def test_a_manoeuvre_in_view_is_found_before_it_passes_the_ephemeris_bound(speed_m_s, direction, within_s):
    """Type A2. Along the line of sight, it is too gentle for the step monitor."""
    unit = dict(zip(("along", "turning", "level"), (ray(9, 5), *across(9, 5)), strict=True))[direction]
    frames = broadcast(
        6 + within_s, off_orbit=lambda time_s, source_id: unit * speed_m_s * max(time_s - 5, 0) * (source_id == 9)
    )
    assert 5 <= last_valid_s(frames, 9) < 5 + within_s
    assert_only_withdrawn(frames, 9)


def frames_sent(change):
    """Of 40 frames. `change(frame)` gives the true power by slot, where it is not as it should be."""
    settings = Settings(
        antennas_m=ANTENNAS_M.tolist(), latitude_deg=0, longitude_deg=0, height_m=0, authentication=True
    )
    station, random, sent = Station(settings), np.random.default_rng(5), []
    for frame in range(40):
        sent += [frame] * bool(station.step(frame / 2, [{}] * 4))
        powers_db = dict.fromkeys("ABCDEFGH", -112.0) | {"A": 0, "B": 0} | change(frame)
        station.measure_slots(list(powers_db.values()) + random.normal(0, 0.25, 8))
    return sent


@pytest.mark.parametrize(
    ("change", "last_frame"),
    [
        (lambda frame: {"A": 1, "B": -math.inf, "C": -106.5}, 39),
        (lambda frame: {"A": 6} if frame % 10 == 0 else {}, 39),
        (lambda frame: {"H": -104} if frame == 20 else {}, 20),
        (lambda frame: {"B": 3.01} if 20 <= frame < 25 else {}, 21),
        (lambda frame: {"C": math.nan} if frame == 20 else {}, 20),
    ],
    ids=["within-the-limits", "lone-wild-readings", "one-burst-out-of-slot", "3-db-too-strong", "no-reading"],
)
def test_a_faulty_transmitter_is_silenced_for_good(change, last_frame):
    assert frames_sent(change) == list(range(last_frame + 1))


def test_a_frame_needs_eight_powers():
    with pytest.raises(InputError, match="8 slots, and 2 powers"):
        Station(Settings(antennas_m=ANTENNAS_M.tolist(), latitude_deg=0, longitude_deg=0, height_m=0)).measure_slots(
            [0, 0]
        )
