"""A receiver passes a clause only for the constellations that were tried, and a fault of one of them fails it."""

from dataclasses import replace

import pytest

from conformance.running.options import open_run, parse_run_options
from conformance.subjects.reference import Reference
from conformance.subjects.reference import airborne as adapter
from conformance.suite.b_3_6_8_aircraft_elements.test_b_3_6_8_3_receiver_scenarios import ScenarioCase, scenarios_of
from conformance.suite.builders.constellations import OF_A_RECEIVER
from gbas_ref.airborne import position
from gbas_ref.airborne.sources import SourceScreen
from gbas_ref.errors import InputError
from gbas_ref.ranging_sources import Constellation, constellation_of
from tests.faults.airborne import settings
from tests.glonass_mask import MASK, ROWS, edition_with_mask
from tests.support import judge, verdicts

EVERY_SOURCE = "--class=GAEC ABCD/G1G2G3"


def outcomes(clause_cases, *arguments, handler=adapter.airborne_scenario):
    """Of "clause/set-up/scenario", in one run."""
    narrowed = [f"--{each}" for key in clause_cases for each in "clause={} case={}".format(*key.split("/", 1)).split()]
    cases = judge(EVERY_SOURCE, *narrowed, *arguments, given=[Reference({"airborne_scenario": handler})])["cases"]
    return [cases[key]["outcome"] for key in clause_cases]


def others(params):
    ids = [each["ranging_source_id"] for each in params["satellites"]]
    return [each for each in ids if constellation_of(each) != "GPS"]


def never_dropping(**params):
    """Wherever a GLONASS or SBAS source is in the sky, it reports every source as used."""
    ids = [each["ranging_source_id"] for each in params["satellites"]]
    return {
        "epochs": [
            each | {"sources": ids} if others(params) else each
            for each in adapter.airborne_scenario(**params)["epochs"]
        ]
    }


def not_smoothing(**params):
    for measured in params["measurements"]:
        for index, satellite in enumerate(params["satellites"]):
            if satellite["ranging_source_id"] in others(params):
                measured["carriers_m"][index] = measured["pseudo_ranges_m"][index]
    return adapter.airborne_scenario(**params)


def with_a_wrong_clock(**params):
    for satellite in (each for each in params["satellites"] if each["ranging_source_id"] in others(params)):
        satellite["ephemerides"][0]["clock_offset_s"] += 1e-8
    return adapter.airborne_scenario(**params)


def with_low_bounds(**params):
    epochs = adapter.airborne_scenario(**params)["epochs"]
    for epoch in epochs if others(params) else ():
        epoch |= {name: 0.98 * epoch[name] for name in ("vpl_m", "heb_m") if name in epoch}
    return {"epochs": epochs}


FAULTS = {
    never_dropping: [
        "B-3.6.8.3.1.6.1/gast-c/invalid-sigma",
        "B-3.6.8.3.1.6.2/gast-d/invalid-sigma-in-type-11",
        "B-3.6.8.3.1.7/gast-c/old-ephemeris-data",
        "B-3.6.8.3.3.1/gast-c/station-changes-iod-first",
        "B-3.6.8.3.3.3.1/gast-c/veb-passes-val",
    ],
    not_smoothing: ["B-3.6.8.3.5.1/gast-c/smoothing-from-a-cold-start", "B-3.6.8.3.5.2/gast-d/smoothing-over-30-s"],
    with_a_wrong_clock: ["B-3.6.8.3.6/gast-c/weighted-solution"],
    with_low_bounds: ["B-3.6.8.3.2.2/gast-c/fault-free-levels", "B-3.6.8.3.3.3.2/positioning/heb-above-hpl"],
}


def at_each_constellation(cases):
    return [f"{case}-with-{name.lower()}" for case in cases for name in OF_A_RECEIVER[case.partition("/")[0]]]


def test_the_reference_passes_the_cases_that_the_faults_fail():
    cases = at_each_constellation(case for each in FAULTS.values() for case in each)
    assert set(outcomes(cases)) == {"pass"}
    assert {case.partition("/")[0] for case in cases} == OF_A_RECEIVER.keys() - {"B-3.6.8.3.3.2"}


@pytest.mark.parametrize("handler", FAULTS, ids=lambda each: each.__name__)
def test_a_fault_of_one_constellation_fails_its_clauses(handler):
    cases = at_each_constellation(FAULTS[handler])
    expected = ["partial" if case.endswith("over-30-s-with-sbas") else "fail" for case in cases]
    assert outcomes(cases, handler=handler) == expected


def test_the_multipliers_of_gps_will_not_do_for_glonass(monkeypatch):
    model = position.station_model

    def confused(type_2):
        point_m, station = model(type_2)
        uses = ("", "pos_", "d_")
        return point_m, replace(
            station, **{f"k_md_e_{use}glonass": getattr(station, f"k_md_e_{use}gps") for use in uses}
        )

    monkeypatch.setattr(position, "station_model", confused)
    cases = ["3.1/gast-c/veb-passes-val", "3.1/gast-d/veb-passes-val-with-type-11", "3.2/positioning/heb-above-hpl"]
    assert set(outcomes([f"B-3.6.8.3.3.{each}-with-glonass" for each in cases])) == {"fail"}


def test_a_calibrated_glonass_delay_is_taken_out(monkeypatch):
    def delayed(**params):
        for measured in params["measurements"]:
            for index, satellite in enumerate(params["satellites"]):
                measured["pseudo_ranges_m"][index] += 7 * (satellite["ranging_source_id"] in others(params))
        return adapter.airborne_scenario(**params)

    settings(glonass_delay_m=7)(monkeypatch)
    assert outcomes(["B-3.6.8.3.6/gast-d/weighted-solution-with-glonass"], handler=delayed) == ["pass"]


@pytest.mark.parametrize(
    ("given", "held", "outcome"),
    [(False, MASK, "not-tested"), (True, MASK, "pass"), (True, None, "fail"), (True, MASK[::-1], "not-tested")],
    ids=["not-given", "right", "unchecked", "so-wrong-that-glonass-is-never-used"],
)
def test_the_glonass_crc_is_judged_only_with_the_users_mask(given, held, outcome, monkeypatch, tmp_path):
    settings(glonass_ephemeris_mask=held)(monkeypatch)
    edition = [edition_with_mask(tmp_path)] * given
    cases = [f"{clause}/gast-c/wrong-ephemeris-crc-with-glonass" for clause in ("B-3.6.8.3.3.2", "B-3.6.4.2.3")]
    of_the_check, of_the_coding = outcomes(cases, *edition)
    assert (of_the_check, of_the_coding == "pass") == (outcome, outcome == "pass")


def test_a_receiver_with_the_mask_can_fly_without_the_users(monkeypatch):
    settings(glonass_ephemeris_mask=MASK)(monkeypatch)
    assert outcomes(["B-3.6.8.3.3.1/gast-c/station-changes-iod-first-with-glonass"]) == ["pass"]


@pytest.mark.parametrize("rows", [ROWS[:3], [ROWS[0][1:], *ROWS[1:]], [1, 2, 3, 4], ["2" * 85] * 4, "".join(ROWS)])
def test_a_misshapen_mask_is_refused_with_its_place(rows, tmp_path):
    with pytest.raises(InputError, match=r"mask\.yaml:1.*4 quoted strings of 85"):
        outcomes(["B-3.6.8.3.3.1/gast-c/station-changes-iod-first-with-glonass"], edition_with_mask(tmp_path, rows))


def test_sources_that_are_never_used_show_nothing(monkeypatch):
    settings(systems=(Constellation.GPS,))(monkeypatch)
    assert set(outcomes(at_each_constellation(FAULTS[never_dropping][:2]))) == {"not-tested"}


def test_gast_d_may_keep_to_gps(monkeypatch):
    usable = SourceScreen.usable

    def of_gps(self, track):
        barred = self.corrections_30 and constellation_of(track.observation.ranging_source_id) != "GPS"
        return None if barred else usable(self, track)

    monkeypatch.setattr(SourceScreen, "usable", of_gps)
    assert outcomes(["B-3.6.8.3.6/gast-d/weighted-solution-with-sbas"]) == ["pass"]


@pytest.mark.parametrize(
    ("designation", "verdict", "remarks"), [("C/G1", "pass", 0), ("C", "pass", 1), ("C/G1G2", "partial", 0)]
)
def test_an_adapter_that_lists_no_sources_gets_only_gps(designation, verdict, remarks):
    def of_gps(**params):
        assert not others(params)
        return adapter.airborne_scenario(**params)

    subject, clause = Reference({"airborne_scenario": of_gps}), "B-3.6.8.3.1.6.1"
    del subject.description["ranging_sources"]
    result = judge(f"--class=GAEC {designation}", f"--clause={clause}", given=[subject])
    assert verdicts(result)[clause] == verdict
    assert len(result["classes"]["GAEC C"]["clauses"][clause].get("remarks", ())) == remarks


def test_every_setup_of_a_clause_is_flown_with_each_constellation_that_it_concerns():
    with open_run(parse_run_options([EVERY_SOURCE])) as run:
        for clause, constellations in OF_A_RECEIVER.items():
            cases = [each for each in scenarios_of(run.catalogue[clause], run) if isinstance(each, ScenarioCase)]
            flown = {(case.constellation, case.setup.name) for case in cases}
            needed = {(name, setup) for name in constellations for _, setup in flown}
            assert needed <= flown, clause
