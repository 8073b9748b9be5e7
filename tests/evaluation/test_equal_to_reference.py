"""The batch path against the station and the receiver that work an epoch at a time."""

from dataclasses import replace

import numpy as np
import pytest

from conformance.core.yaml_file import load_yaml
from gbas_ref.airborne import observations as air
from gbas_ref.airborne.receiver import Receiver
from gbas_ref.airborne.settings import Settings
from gbas_ref.analysis.evaluation.evaluation import evaluate_air, evaluate_ground
from gbas_ref.analysis.evaluation.performance import CATEGORY_1, available
from gbas_ref.analysis.evaluation.selection import Selection
from gbas_ref.batch.applicable import OUTPUT_DELAY_S
from gbas_ref.batch.reasons import Reason
from gbas_ref.batch.reception import listen
from gbas_ref.batch.references import reference_from
from gbas_ref.batch.station import combine, station_settings
from gbas_ref.gnss.lnav import subframes
from gbas_ref.gnss.navigation import NONE, read_navigation
from gbas_ref.gnss.orbits import EARTH_ROTATION_RAD_S, satellites_at_transmission
from gbas_ref.gnss.satellites import COLUMN_OF_SOURCE_ID, COLUMNS, GLONASS, GPS, SOURCE_ID_OF_COLUMN
from gbas_ref.ground import measurements as ground
from gbas_ref.ground.station import Station
from gbas_ref.protocols.smoothing import SPEED_OF_LIGHT_M_S
from gbas_ref.vdb.blocks import decode_message, encode_message, split_blocks
from gbas_ref.vdb.json_form import message_from_json
from tests.evaluation.real_pairs import PAIRS
from tests.evaluation.site import ANTENNAS_M, ROVER_M, Site, high_column
from tests.support import ROOT, shared_file

FAS = message_from_json(load_yaml(ROOT / "examples/approach.yaml").data).data_sets[0]
CHANNEL = 20001 + 411 * FAS.reference_path_data_selector


def by_epoch(observations, navigation, antenna_m):
    """For each epoch and source: code, carrier, lost lock, and the orbits until now, turned with the Earth."""
    time_s, code_m = observations.time_s, observations.code_m
    chosen = navigation.in_use(time_s)
    both = [np.tile(chosen[0], (len(chosen), 1)), chosen]
    states = [satellites_at_transmission(navigation, each, time_s, code_m) for each in both]
    bits = [*map(subframes, navigation.ephemerides), *[None] * len(navigation.state_vectors)]
    for row in range(len(time_s)):
        epoch = {}
        for column in np.flatnonzero(np.isfinite(code_m[row]) & (chosen[row] != NONE)).tolist():
            orbits = {}
            for indexes, (position_m, clock_m) in zip(both, states, strict=True):
                (x, y, z), index = position_m[row, column], indexes[row, column]
                turn = EARTH_ROTATION_RAD_S * np.linalg.norm((x, y, z) - antenna_m[row]) / SPEED_OF_LIGHT_M_S
                turned = (x * np.cos(turn) + y * np.sin(turn), y * np.cos(turn) - x * np.sin(turn), z)
                iod = int(navigation.issues.iod[index])
                orbits[iod] = (iod, turned, clock_m[row, column] / SPEED_OF_LIGHT_M_S, bits[index])
            measured = (code_m[row, column], observations.carrier_m[row, column])
            epoch[int(SOURCE_ID_OF_COLUMN[column])] = (
                *measured,
                list(orbits.values()),
                observations.lost_lock[row, column],
            )
        yield epoch


def as_measured(epochs):
    return [
        {prn: ground.Observation(*each[:2], [ground.Orbit(*o) for o in each[2]], each[3]) for prn, each in own.items()}
        for own in epochs
    ]


def outputs(rover, path_m, navigation, bursts, settings, flight, channel=CHANNEL):
    receiver, waiting = Receiver(channel, settings), bursts[::-1]
    for time_s, speed_m_s, seen in zip(
        rover.time_s, flight.speed_m_s, by_epoch(rover, navigation, path_m), strict=True
    ):
        while waiting and waiting[-1].gps_ns / 1e9 <= time_s + OUTPUT_DELAY_S:
            receiver.receive(waiting[-1].gps_ns / 1e9, waiting.pop().data)
        observations = [
            air.Observation(prn, *each[:2], [air.SatelliteState(*o) for o in each[2]], each[3])
            for prn, each in seen.items()
        ]
        yield receiver.process(air.Epoch(time_s, observations, speed_m_s=speed_m_s))


@pytest.mark.parametrize("receivers", [1, 4])
def test_the_messages_are_the_reference_stations(receivers):
    site = Site(seconds=500, interval_s=2, receivers=receivers)
    column = high_column(site.files[0])
    site.files[0].lost_lock[100, column] = True
    if receivers > 1:
        site.files[1].code_m[60:80, column] = np.nan
        site.files[2].code_m[130:, column] += np.minimum(np.arange(120) * 0.15, 14)
    chosen = {"approach": FAS, "fast_d": receivers > 1}
    settings, bursts = site.settings(**chosen), site.broadcast(**chosen)
    station = Station(replace(settings, change_over_s=0))
    ours = {burst.gps_ns // 10**7: burst.data for burst in bursts}
    feeds = [by_epoch(each, site.navigation, [ANTENNAS_M[n]] * 250) for n, each in enumerate(site.files)]
    iods, unused = set(), 0
    for time_s, *epochs in zip(site.time_s, *feeds, strict=True):
        blocks = [block for burst in station.step(time_s, as_measured(epochs)) for block in split_blocks(burst.data)]
        theirs, *theirs_30 = (each for each in map(decode_message, blocks) if each.message_type in (1, 101, 11))
        assert len(theirs_30) == (receivers > 1)
        for message in theirs_30:
            own = decode_message(ours[round(time_s * 100) + 6]).measurements
            by_source = {each.ranging_source_id: each for each in message.measurements}
            assert {each.ranging_source_id for each in own} == by_source.keys()
            for block in own:
                for name, step_m in (("prc_m", 0.011), ("sigma_pr_gnd_d_m", 0.021), ("sigma_pr_gnd_30_m", 0.021)):
                    assert getattr(block, name) == pytest.approx(
                        getattr(by_source[block.ranging_source_id], name), abs=step_m
                    )
        mine = decode_message(ours[round(time_s * 100)])
        assert encode_message(mine) == ours[round(time_s * 100)]
        assert replace(mine, measurements=(), ephemeris_crc=0) == replace(theirs, measurements=(), ephemeris_crc=0)
        expected = {each.ranging_source_id: each for each in theirs.measurements}
        assert {each.ranging_source_id for each in mine.measurements} == expected.keys()
        for block in mine.measurements:
            other, step = expected[block.ranging_source_id], 0.201 if receivers == 1 else 0.021
            assert (block.iod, block.prc_m) == (other.iod, pytest.approx(other.prc_m, abs=0.011))
            assert block.sigma_pr_gnd_m == pytest.approx(other.sigma_pr_gnd_m, abs=step)
            assert block.b_values_m == pytest.approx(other.b_values_m, abs=0.051)
            # A filter that has just started has no rate of its own, and the two fill that in differently.
            if time_s - site.time_s[0] not in (160, 200):
                assert block.rrc_m_s == pytest.approx(other.rrc_m_s, abs=0.0011)
            iods.add(block.iod)
            unused += block.b_values_m[2:3] == (None,)
    assert len(iods) == 2
    assert (unused > 0) == (receivers > 1)


@pytest.mark.parametrize("receivers", [1, 3])
def test_the_positions_and_bounds_are_the_reference_receivers(receivers):
    site = Site(seconds=500, interval_s=2, receivers=receivers)
    if receivers > 1:
        site.files[2].code_m[:, high_column(site.files[2])] += 5
    bursts = site.broadcast(approach=FAS)
    bursts = [each for each in bursts if not 200 < each.gps_ns / 1e9 - site.time_s[0] < 211]
    path_m = ROVER_M + np.outer(250 - np.arange(250), [60, 0, -40])
    rover = site.observe(path_m)
    rover.lost_lock[150, high_column(rover)] = True
    batch = evaluate_air(rover, listen(bursts), site.navigation, Settings(service_types="C"), approach="G36A")
    fixes, guidance = batch.flight.fixes, batch.guidance

    settings = Settings(service_types="A" if receivers == 1 else "C")
    for row, output in enumerate(outputs(rover, path_m, site.navigation, bursts, settings, batch.flight)):
        assert output.available == guidance.available[row]
        if not fixes.sources[row]:
            assert (output.position_m, output.alerts) == (None, (batch.flight.alerts[row],))
        elif output.available:
            assert len(output.sources) == fixes.sources[row]
            assert fixes.position_m[row] == pytest.approx(output.position_m, abs=0.005)
            for name in ("vpl_m", "lpl_m", "veb_m", "leb_m"):
                assert getattr(fixes, name)[row] == pytest.approx(getattr(output.bounds, name), abs=0.003)
            assert guidance.val_m[row] == pytest.approx(output.bounds.val_m, abs=0.001)
            assert guidance.deviations[row].vertical_m == pytest.approx(output.deviations.vertical_m, abs=0.005)
    assert guidance.available.sum() > 100
    assert (fixes.sources == 0).sum() == 4
    assert (fixes.hpl_m >= fixes.lpl_m)[fixes.sources > 0].all()


def reacquired(site, rover, high):
    """Twice: among enough settled satellites, and then among too few."""
    rover.code_m[20:25, high[0]] = rover.code_m[140:145, high[1]] = np.nan
    rover.code_m[25:, high[0]] += 20 * np.exp(-np.arange(175) / 30)
    rover.code_m[150:, high[6:]] = np.nan
    return {Reason.YOUNG}


def wild(site, rover, high):
    rover.code_m[50, high[0]] += 30
    rover.code_m[100:, high[1]] += 25
    rover.code_m[:, high[2]] += 40
    return {Reason.WILD_CODE, Reason.WILD_RANGE}


def diverging(site, rover, high):
    rover.code_m[110:, high[0]] += 0.4 * np.arange(90)
    return {Reason.DIVERGENCE}


def drifting(site, rover, high):
    """In the corrections, where the receiver's divergence monitor cannot see it."""
    for each in site.files:
        each.code_m[60:, high[0]] += 0.14 * np.arange(140)
    return {Reason.DSIGMA}


def thinning(site, rover, high):
    rover.code_m[120:, high[5:]] = rover.code_m[160:, high[4]] = np.nan
    return {Reason.GEOMETRY}


@pytest.mark.parametrize(
    ("service", "fault"), [("C", reacquired), ("C", wild), ("D", diverging), ("D", drifting), ("D", thinning)]
)
def test_the_same_sources_are_left_out_as_by_the_reference_receiver(service, fault):
    site, fas = Site(seconds=400, interval_s=2, receivers=2), replace(FAS, approach_performance_designator=2)
    rover = site.observe()
    expected = fault(site, rover, np.argsort(rover.code_m.max(axis=0)))
    bursts = site.broadcast(approach=fas, fast_d=True)
    settings = Settings(service_types=service, wild_range_m=10 if fault is wild else None, add_dual_solution_terms=True)
    flight = evaluate_air(rover, listen(bursts), site.navigation, settings, approach="A36A").flight
    used = flight.satellites.where(flight.satellites.reason == Reason.USED)
    for row, output in enumerate(outputs(rover, [ROVER_M] * 200, site.navigation, bursts, settings, flight)):
        assert set(output.sources) == set(used.column[used.time_s == site.time_s[row]] + 1), row
        if output.position_m is None:
            assert output.alerts == (flight.alerts[row],)
        else:
            assert flight.fixes.position_m[row] == pytest.approx(output.position_m, abs=0.005)
            for name in ("vpl_m", "lpl_m", "veb_m", "leb_m", *("d_v_m", "d_l_m") * (service == "D")):
                assert getattr(flight.fixes, name)[row] == pytest.approx(
                    getattr(output.bounds, name), rel=1e-3, abs=0.003
                )
    assert expected <= {each.reason for each in flight.summary.exclusions}


def with_one_large_p(bursts, source_id):
    """As a station sends for an ephemeris that it can barely vouch for."""
    for burst in bursts:
        messages = [decode_message(each) for each in split_blocks(burst.data)]
        for n, each in enumerate(messages):
            if each.message_type == 1 and each.measurements[0].ranging_source_id == source_id:
                messages[n] = replace(each, ephemeris_decorrelation_m_per_m=0.001275)
        yield replace(burst, data=b"".join(map(encode_message, messages)))


@pytest.mark.parametrize("approach", ["G36A", None])
def test_a_large_ephemeris_bound_costs_its_satellite_and_not_the_epoch(approach):
    fas = replace(FAS, approach_performance_designator=0, fasval_m=10.0, faslal_m=40.0)
    site, at_m = Site(seconds=200, interval_s=2, receivers=2), ROVER_M + np.array([0, 14_000, -2400])
    rover = site.observe(at_m)
    column = high_column(rover)
    bursts = list(with_one_large_p(site.broadcast(approach=fas, decorrelation_m_per_m=1e-5), column + 1))
    settings = Settings(service_types="B")
    air = evaluate_air(rover, listen(bursts), site.navigation, settings, approach=approach)
    assert available(CATEGORY_1, air.flight)[50:].all()
    assert {each.column for each in air.flight.summary.exclusions if each.reason == Reason.EPHEMERIS_BOUND} == {column}
    for row, output in enumerate(outputs(rover, [at_m] * 100, site.navigation, bursts, settings, air.flight)):
        if row >= 50:
            assert (output.available, column + 1 in output.sources) == (True, False)
            assert air.flight.fixes.position_m[row] == pytest.approx(output.position_m, abs=0.005)
            # Without an approach, the vertical is not that seen from the glide path.
            assert not approach or air.flight.fixes.veb_m[row] == pytest.approx(output.bounds.veb_m, abs=0.003)


@pytest.mark.parametrize(("name", "rows"), [("static-1hz", np.s_[:60]), ("2020-177", np.s_[10:38])])
def test_real_glonass_gives_the_reference_stations_corrections(name, rows):
    """Wettzell's receivers are of different makes, so the station is told their delays. No ephemeris changes."""
    pair, folder = PAIRS[name], shared_file(f"data/rinex/{name}")
    antennas_m = [np.array(each.split(","), float) for each in (pair.position, pair.truth)]
    navigation = read_navigation([folder / pair.navigation], (GPS, GLONASS))
    settings = station_settings(antennas_m, corrects_glonass=True)
    files = [Selection().read([folder / each], navigation).rows(rows) for each in (pair.reference, pair.rover)]
    ours = combine(
        [reference_from(*each, navigation, settings) for each in zip(files, antennas_m, strict=True)], settings
    )
    station = Station(replace(settings, glonass_delays_m=-ours.glonass_biases_m))
    epochs, compared = len(ours.time_s), 0
    feeds = [by_epoch(each, navigation, [at_m] * epochs) for each, at_m in zip(files, antennas_m, strict=True)]
    for row, (time_s, *seen) in enumerate(zip(ours.time_s, *feeds, strict=True)):
        blocks = [block for burst in station.step(time_s, as_measured(seen)) for block in split_blocks(burst.data)]
        sent = [block for each in map(decode_message, blocks) if each.message_type == 1 for block in each.measurements]
        for block in (each for each in sent if each.sigma_pr_gnd_m is not None):
            column = COLUMN_OF_SOURCE_ID[block.ranging_source_id]
            assert block.prc_m == pytest.approx(ours.prc_m[row, column], abs=0.011)
            assert block.b_values_m[:2] == pytest.approx(ours.b_m[:, row, column], abs=0.051)
            compared += column >= COLUMNS[GLONASS].start
    assert compared > 5 * epochs


def test_real_gps_and_glonass_give_the_reference_receivers_positions():
    pair, folder = PAIRS["static-1hz"], shared_file("data/rinex/static-1hz")
    antenna_m, truth_m = (np.array(each.split(","), float) for each in (pair.position, pair.truth))
    navigation = read_navigation([folder / pair.navigation], (GPS, GLONASS))
    station = station_settings([antenna_m], FAS, corrects_glonass=True)
    bursts = evaluate_ground([[folder / pair.reference]], navigation, station, Selection()).bursts
    rover = Selection().read([folder / pair.rover], navigation).rows(slice(120))
    settings = Settings(service_types="A", systems=(GPS, GLONASS))
    flight = evaluate_air(rover, listen(bursts), navigation, settings, approach="G36A").flight
    settings = replace(settings, glonass_delay_m=flight.glonass_bias_m)
    for row, output in enumerate(outputs(rover, [truth_m] * 120, navigation, bursts, settings, flight)):
        assert (len(output.sources), max(output.sources) > 37) == (flight.fixes.sources[row], True)
        assert flight.fixes.position_m[row] == pytest.approx(output.position_m, abs=0.005)
        for name in ("vpl_m", "lpl_m", "veb_m", "leb_m"):
            assert getattr(flight.fixes, name)[row] == pytest.approx(getattr(output.bounds, name), rel=1e-3)
