"""Stations unlike the reference pass the scenarios, and what a scenario cannot show is not claimed."""

import re

import numpy as np
import pytest

from conformance.subjects.reference import Reference, ground
from conformance.suite.station_scenarios.scenario import Scenario
from gbas_ref.gnss import lnav
from gbas_ref.gnss.navigation import Ephemeris
from gbas_ref.gnss.orbits import ranges, satellite_state
from gbas_ref.ground import channels, combination, monitors
from tests.faults import attribute, rewrite
from tests.faults.ground import configured, each_correction, late, together, with_troposphere_model, withdrawing
from tests.support import judge, verdicts, with_verdict


def station_results(class_name, *arguments, handler=ground.ground_station):
    return judge("--class", class_name, *arguments, given=[Reference({"ground_station": handler})])


def outcomes(results, class_name):
    shown = {
        key: outcome
        for each in results["classes"][class_name]["clauses"].values()
        for key, outcome in each.get("cases", {}).items()
    }
    return {
        key: outcome
        for key, outcome in shown.items()
        if re.search(r"test_b_\w+_station_", results["cases"][key]["test"])
    }


def with_receivers_swapped(site, satellites, **rest):
    def swapped(values):
        return [values[index] for index in (2, 0, 1, 3)]

    satellites = [each | {name: swapped(each[name]) for name in ("code_mm", "carrier_mm")} for each in satellites]
    return ground.ground_station(site=site | {"antennas_m": swapped(site["antennas_m"])}, satellites=satellites, **rest)


VARIANTS = {
    "FAST D": together(
        configured(
            variable_start_up=False,
            clock_adjustment="median",
            source_action="drop",
            station_action="flag",
            slots="DFGH",
            station_data_every_frames=7,
            settling_s=200,
            change_over_s=173.5,
            source_decorrelations_m_per_m={},
        ),
        attribute(monitors, "FAST_D_DISAGREEMENT_S", 1.5),
    ),
    "FAST C": configured(receivers=4, station_action="stop", authentication=False, slots="BE", change_over_s=120),
    "FAST B": configured(receivers=2, station_action="flag", accuracy_designator="A"),
}


@pytest.mark.parametrize("class_name", VARIANTS)
def test_a_conforming_variant_does_as_well_as_the_reference(class_name, monkeypatch, reference_results):
    VARIANTS[class_name](monkeypatch)
    handler = with_receivers_swapped if class_name == "FAST D" else ground.ground_station
    results = station_results(class_name, "--clause=B-3.6.7", "--clause=B-3.6.4.2", handler=handler)
    assert with_verdict(results, "fail", "error") <= {"B-3.6.7.2.1.3.1"}  # authentication, which is only recommended
    found = outcomes(results, class_name)
    expected = outcomes(reference_results, class_name)
    assert {key: each for key, each in found.items() if each not in (expected.get(key), "pass")} == {}


def test_a_lone_ephemeris_may_wait_until_the_last_frame(monkeypatch):
    configured(change_over_s=179.5)(monkeypatch)
    name = "delay-ephemeris-change-type-1"
    results = station_results("FAST C", "--clause=B-3.6.7.2.2.2", f"--case={name}")
    assert results["cases"][f"B-3.6.7.2.2.2/{name}"]["outcome"] == "pass"


@pytest.mark.parametrize(("withdrawn", "failed"), [({19}, set()), ({19, 3}, {"B-3.6.7.1.3.1"})])
def test_a_false_alert_breaks_continuity_or_nothing_and_shows_no_monitor(withdrawn, failed, monkeypatch):
    withdrawing(withdrawn.__contains__)(monkeypatch)
    results = station_results("FAST C", "--clause=B-3.6.7.3.1.1", "--clause=B-3.6.7.3.2.1")
    assert (with_verdict(results, "fail"), with_verdict(results, "pass")) == (failed, set())


def test_wrong_corrections_are_no_late_alert_and_hide_none(monkeypatch):
    clauses = [f"--clause=B-3.6.7.{each}" for each in ("2.2.3", "2.2.5", "2.2.8", "3.2.1")]
    with monkeypatch.context() as patch:
        each_correction(with_troposphere_model)(patch)
        assert with_verdict(station_results("FAST C", *clauses), "fail") == {"B-3.6.7.2.2.8"}
    together(attribute(channels, "LONG_SMOOTHING_S", 90), late(3.5))(monkeypatch)
    assert with_verdict(station_results("FAST C", *clauses), "fail") == {"B-3.6.7.2.2.3", "B-3.6.7.3.2.1"}


def test_a_decorrelation_of_zero_throughout_shows_nothing(monkeypatch):
    configured(decorrelation_m_per_m=0, source_decorrelations_m_per_m={})(monkeypatch)
    name = "first-open-sky-type-1"
    results = station_results("FAST C", "--clause=B-3.6.4.2.2", f"--case={name}")
    assert results["cases"][f"B-3.6.4.2.2/{name}"]["outcome"] == "partial"


def test_one_receiver_with_type_101_passes(monkeypatch):
    configured(receivers=1)(monkeypatch)
    clauses = ["B-3.6.7.2.2.3", "B-3.6.4.10.4", "B-3.6.7.3.2.1"]
    results = station_results("FAST A", "--condition=type-1=no", *(f"--clause={each}" for each in clauses))
    assert set(outcomes(results, "FAST A").values()) == {"pass"}


def test_unequal_weights_pass(monkeypatch):
    weights = "[(0.4, 0.3, 0.2, 0.1)[each] for each in estimates]"
    rewrite(combination._combined, "sum(each) / count", f"fmean(each, {weights})")(monkeypatch)
    assert verdicts(station_results("FAST C", "--clause=B-3.6.7.2.2.3"))["B-3.6.7.2.2.3"] == "pass"


@pytest.mark.parametrize(
    ("class_name", "clause", "limit_s"), [("FAST C", "B-3.6.7.1.2.1.2.1.1", 3), ("FAST A", "B-3.6.7.1.2.1.2.1.2", 5.5)]
)
def test_an_alert_at_the_limit_passes_and_is_plotted(class_name, clause, limit_s, monkeypatch):
    together(configured(authentication=False, station_data_every_frames=1), late(limit_s))(monkeypatch)
    name = f"step-type-{101 if class_name == 'FAST A' else 1}"
    case = station_results(class_name, "--clause", clause, "--case", name)["cases"][f"{clause}/{name}"]
    assert case["outcome"] == "pass"
    assert [each["y"] for each in case["details"]["plot"]["series"]] == [[limit_s], [limit_s]]


def test_a_late_alert_fails_no_clause_that_a_prior_could_save(monkeypatch):
    late(2)(monkeypatch)
    clauses = ["B-3.6.7.3.3.3", "B-3.6.7.1.2.1.1.3"]
    results = station_results(
        "FAST D", *(f"--clause={each}" for each in clauses), "--case=step-fast-d", "--case=all-receivers-faulty-fast-d"
    )
    for clause in clauses:
        assert verdicts(results)[clause] == "not-tested"
        assert "against 1.5 s" in results["classes"]["FAST D"]["clauses"][clause]["remarks"][0]


def test_no_scenario_passes_a_risk(reference_results):
    found = verdicts(reference_results, "FAST D")
    assert {found[each] for each in ("B-3.6.7.1.2.1.1.3", "B-3.6.7.3.3.2", "B-3.6.7.3.3.3")} == {"partial"}


def test_a_simulated_broadcast_shows_behaviour_but_neither_true_time_nor_a_site(reference_results):
    found = verdicts(reference_results, "FAST D")
    assert [found[each] for each in ("B-3.6.7.2.1.1.5", "B-3.6.7.2.2.2", "B-3.6.7.4.1.3")] == ["pass"] * 3
    assert found["B-3.6.7.2.2.1"] == "partial"
    assert {found[each] for each in ("B-3.6.3.1.3.2", "B-3.6.7.1.4.1", "B-3.6.7.1.2.1.3.1")} == {"not-tested"}


def test_a_station_that_never_settles_is_not_tested(monkeypatch):
    configured(settling_s=1000)(monkeypatch)
    assert set(outcomes(station_results("FAST C", "--clause=B-3.6.7.2"), "FAST C").values()) <= {
        "not-tested",
        "partial",
    }


def test_an_adapter_that_ignores_the_mismatch_is_not_failed():
    def ignoring(mismatch_from_s, **rest):
        return ground.ground_station(mismatch_from_s=None, **rest)

    results = station_results("FAST C", "--clause=B-3.6.7.3.1.1", handler=ignoring)
    assert (
        results["cases"]["B-3.6.7.3.1.1/broadcast-mismatch-type-1"]["message"] == "the adapter did not alter the bursts"
    )


def test_no_scenario_is_built_for_a_subject_without_a_station(monkeypatch):
    monkeypatch.delattr(Scenario, "__init__")
    results = judge("--class=FAST D", "--clause=B-3.6.7", given=[Reference({})])
    assert set(outcomes(results, "FAST D").values()) == {"not-tested"}


def test_the_ephemeris_bits_give_the_ranges(catalogue):
    """The bits are read, and the orbit computed, by the code that handles real navigation data."""
    scenario = Scenario(catalogue, "ephemeris-faults", (1,))
    times_s, antenna_m = scenario.given["week_time_s"] + scenario.times_s, scenario.antennas_m[0]
    for index, satellite in enumerate(scenario.satellites):
        for number, ephemeris in enumerate(satellite.ephemerides):
            orbit, given_m = decoded(ephemeris.subframes(2200)), scenario.modelled_m(index, number, antenna_m[None])[0]
            travel_s = given_m / 299792458 + orbit.af0
            position_m, clock_m = satellite_state(orbit, times_s - travel_s)
            assert orbit.iode == orbit.iodc == ephemeris.iod
            assert np.abs(ranges(position_m, antenna_m)[0] - clock_m - given_m).max() < 0.003


def decoded(subframes):
    bits, values = format(int.from_bytes(subframes, "big"), "0576b"), {}
    for name, width, step in lnav._LAYOUT:
        negative = bits[0] == "1" and name in ("af0", "m0", "omega0", "i0")
        values[name], bits = (int(bits[:width], 2) - negative * 2**width) * step, bits[width:]
    return Ephemeris(*(values.get(name, 0) for name in Ephemeris._fields))
