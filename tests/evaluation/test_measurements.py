"""What real receivers do, the site's accuracy, and positions that the measurements contradict."""

import numpy as np
import pytest

from conformance.studies.site_report.caveats import site_conclusion
from gbas_ref.analysis.evaluation.b_values import range_errors
from gbas_ref.analysis.evaluation.baselines import check_baselines
from gbas_ref.analysis.evaluation.site import site_accuracy
from gbas_ref.batch.reasons import Reason
from gbas_ref.batch.references import reference_from
from gbas_ref.batch.rover import NOTHING_CORRECTED
from gbas_ref.batch.station import combine, station_settings
from gbas_ref.errors import InputError
from gbas_ref.gnss.navigation import Navigation, read_navigation
from gbas_ref.gnss.observations import read_observations
from gbas_ref.protocols.smoothing import GPS_L1_WAVELENGTH_M
from tests.evaluation.site import ANTENNAS_M, Site, high_column, noise, quiet_site, rows_of, worst_error_m
from tests.support import shared_file

MILLISECOND_M = 299_792.458


def flown(site, rover, navigation=None):
    return site.fly(rover, navigation), site.references()[0]


@pytest.mark.parametrize("interval_s", [0.2, 1, 30])
def test_ephemeris_changes_leave_no_trace(interval_s):
    air, reference = flown(*quiet_site(interval_s))
    assert worst_error_m(air) < 0.05
    assert (air.flight.summary.slips, reference.summary.slips, air.flight.fixes.sources.min()) == (0, 0, 9)


def test_a_fast_rover_between_slow_corrections_follows_the_ephemeris_change():
    site, rover = quiet_site()
    site.files[0] = rows_of(site.files[0], slice(None, None, 30))
    air, _ = flown(site, rows_of(rover, slice(30, None)))
    assert worst_error_m(air) < 0.1


@pytest.mark.parametrize("where", ["rover", "reference"])
@pytest.mark.parametrize(("interval_s", "cycles"), [(1, 2), (1, -1e5), (30, 5)])
def test_a_slip_that_the_file_does_not_flag_restarts_that_filter(where, interval_s, cycles):
    site, rover = quiet_site(interval_s)
    slipping = rover if where == "rover" else site.files[0]
    slipping.carrier_m[240 // interval_s :, high_column(slipping)] += cycles * GPS_L1_WAVELENGTH_M
    air, reference = flown(site, rover)
    assert worst_error_m(air) < 0.05
    assert air.flight.summary.slips + reference.summary.slips == 1


@pytest.mark.parametrize("where", ["rover", "reference"])
@pytest.mark.parametrize("jumps", [["code_m"], ["carrier_m"], ["code_m", "carrier_m"]])
def test_a_clock_jump_restarts_nothing(where, jumps):
    site, rover = quiet_site()
    jumping = rover if where == "rover" else site.files[0]
    for name in jumps:
        getattr(jumping, name)[200:] += MILLISECOND_M
    jumping = rows_of(jumping, slice(None))
    jumping.time_s[200:] += 0.001 * ("code_m" in jumps)
    rover, site.files[0] = (jumping, site.files[0]) if where == "rover" else (rover, jumping)
    air, reference = flown(site, rover)
    summary = air.flight.summary if where == "rover" else reference.summary
    assert worst_error_m(air) < 0.05
    assert (summary.clock_jumps, summary.slips) == (1, 0)


def test_a_wild_code_value_is_not_used():
    site, rover = quiet_site()
    rover.code_m[200, high_column(rover)] += 300
    assert worst_error_m(flown(site, rover)[0]) < 0.05


def test_a_gap_at_the_station_is_an_outage():
    site, rover = quiet_site()
    site.files[0] = rows_of(site.files[0], np.r_[:200, 230:600])
    site.files[0].carrier_m[200:] += np.arange(32)
    site.files[0].lost_lock[200] = True
    air, reference = flown(site, rover)
    assert np.flatnonzero(air.flight.fixes.sources == 0).tolist() == list(range(201, 230))
    assert set(air.flight.alerts[201:230]) == {NOTHING_CORRECTED}
    # For a while the rover's filters lag the ionosphere by some centimetres more than the station's new ones.
    assert (reference.summary.gaps, worst_error_m(air) < 0.1) == (1, True)


def test_a_satellite_whose_ephemeris_crc_differs_is_left_out():
    site, rover = quiet_site()
    prn = high_column(rover) + 1
    other = [each._replace(af0=each.af0 + 2**-24 * (each.prn == prn)) for each in site.navigation.ephemerides]
    air, _ = flown(site, rows_of(rover, slice(10, None)), Navigation(tuple(other)))
    assert {each.column + 1 for each in air.flight.summary.exclusions if each.reason == Reason.CRC} == {prn}
    assert worst_error_m(air) < 0.05


def accuracy(sigma_m, hours=6, receivers=4):
    site = Site(3600 * hours, 20, receivers, sigma_m)
    return site_accuracy(*range_errors(combine(site.references(), site.settings())))


@pytest.mark.parametrize(
    ("constants", "receivers", "conclusion"),
    [
        ((0.35, 1.15, 14.3), 4, "The site achieves GAD A4."),
        ((0.12, 0.8), 4, "The site achieves GAD B4."),
        ((0.1, 0.1), 4, "The site achieves GAD C4."),
        ((0.1, 0.6), 3, "The site achieves GAD B3."),
        ((0.75, 1.0), 4, "No GAD is achieved"),
    ],
)
def test_known_noise_gets_its_known_gad(constants, receivers, conclusion):
    site = accuracy(noise(*constants), receivers=receivers)
    assert site_conclusion(site).startswith(conclusion)
    known_m = [noise(*constants)((band.low_deg + band.high_deg) / 2) / receivers**0.5 for band in site.combined]
    ratios = np.array([band.rms_m for band in site.combined]) / known_m
    assert ratios == pytest.approx(1, abs=0.15)
    assert ratios.mean() == pytest.approx(1, abs=0.04)


def test_one_noisy_receiver_shows_and_denies_the_gad():
    site = accuracy([noise(0.05)] * 3 + [noise(0.4)])
    assert (site.designator, site.ruled_out) == ("A", "CB")
    assert all(own.rms_m < noisy.rms_m / 2 for own, noisy in zip(site.by_receiver[0], site.by_receiver[3], strict=True))


@pytest.mark.parametrize("hours", [0.03, 1])
def test_short_data_names_no_gad(hours):
    assert site_conclusion(accuracy(noise(0.05), hours)).startswith("The data is too short")


@pytest.mark.parametrize("offset_m", [(30, 0, 0), (0, -30, 0), (21, 4, 21), (0, 5000, 0)])
def test_one_receiver_contradicts_a_wrong_position(offset_m):
    site = Site(receivers=1)
    with pytest.raises(InputError, match="contradict the reference position"):
        reference_from(site.files[0], ANTENNAS_M[0] + offset_m, site.navigation, site.settings())


def test_the_ionosphere_in_five_minutes_of_real_l1_data_is_not_taken_for_a_wrong_position():
    folder = shared_file("data/rinex/2005-092")
    observations = rows_of(read_observations(folder / "30400920.05o"), slice(100, 110))
    observations.l2_code_m[:] = np.nan
    antenna_m = np.array([-3978242.4348, 3382841.1715, 3649902.7667])
    navigation = read_navigation([folder / "30400920.05n"])
    assert len(reference_from(observations, antenna_m, navigation, station_settings([antenna_m])).frame_s) == 10


def test_the_other_receivers_show_a_smaller_error_and_whose_it_is():
    site = Site(3600, 10)
    references = site.references()
    check_baselines(references, site.navigation)
    references[2] = reference_from(site.files[2], ANTENNAS_M[2] + (0, 2, 0), site.navigation, site.settings())
    with pytest.raises(InputError, match=r"reference-3: .* is [12]\.\d m from"):
        check_baselines(references, site.navigation)
