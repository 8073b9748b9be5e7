"""Each scenario fails a faulty receiver, and passes conforming ones unlike the reference."""

import pytest

from conformance.adapter import Rejected
from conformance.catalogue.links import markers_by_clause
from conformance.subjects.reference import Reference
from conformance.subjects.reference import airborne as adapter
from conformance.suite.receiver_scenarios import flight
from gbas_ref.airborne import navigation, services
from gbas_ref.airborne.broadcast import Broadcast
from gbas_ref.airborne.receiver import Receiver
from gbas_ref.errors import InputError
from gbas_ref.vdb.messages import Type101
from tests.faults import attribute, rewrite
from tests.faults.airborne import FAILED_SCENARIOS, RECEIVER_FAULTS, settings, thresholds, together
from tests.support import judge, verdicts

FIRST_SOURCE_CLAUSES = ("B-3.6.4.2.2", "B-3.6.4.10.2", "B-3.6.4.11.2")
MEASURED = "B-3.6.8.3.2.1"

# These show only that the service is given, so they fail when their controls do.
LIKE_THEIR_CONTROLS = {
    "messages-of-a-higher-service",
    "no-lasting-divergence",
    "gast-d-with-future-services-2",
    "approach-with-future-services-2",
}

# Their clauses say "only if", so to decline is no fault.
ONLY_REMARKED = {
    *(f"usable-gcid-{gcid}" for gcid in "1234"),
    *(f"gcid-usable-for-gast-d-{gcid}" for gcid in "234"),
    "d-max-without-limit",
}


def changing(change):
    """The reference, with each epoch of its answer changed."""

    def handler(**params):
        return {"epochs": [change(epoch) for epoch in adapter.airborne_scenario(**params)["epochs"]]}

    return handler


def flown(results):
    return [case for case in results["cases"].values() if case["test"].endswith(":test_receiver_scenario")]


def only_scenarios():
    return [Reference({"airborne_scenario": adapter.airborne_scenario})]


@pytest.mark.parametrize("fault", RECEIVER_FAULTS, ids=lambda fault: fault.name)
def test_the_fault_fails_its_scenarios_and_not_their_controls(fault, fly, monkeypatch, request):
    if "CRC never checked" in fault.name:
        request.getfixturevalue("forgotten_messages")
    fault.apply(monkeypatch)
    for case in fault.cases.split():
        finding = fly(case)
        assert (case, finding.outcome, "control" in finding.message) == (case, "fail", False), finding.message


def test_each_scenario_has_a_faulty_receiver_and_a_marked_clause(scenarios):
    assert set(scenarios) - FAILED_SCENARIOS == LIKE_THEIR_CONTROLS | ONLY_REMARKED
    for scenario in scenarios.values():
        for clause in scenario.parts:
            tests = [marker.test for marker in markers_by_clause()[clause]]
            assert any(test.endswith(":test_receiver_scenario") for test in tests)


@pytest.mark.parametrize("always", [{"alerts": ["fault"]}, {"guidance": "none"}], ids=["alerts", "withholds"])
def test_a_receiver_that_never_serves_fails_one_clause_and_shows_none(always, catalogue):
    handler = changing(lambda epoch: epoch | always)
    results = judge("--class", "GAEC ABCD", "--clause", "B-3.6.8.3", given=[Reference({"airborne_scenario": handler})])
    found = {record.id: verdicts(results)[record.id] for record in catalogue.within("B-3.6.8.3")}
    assert found == dict.fromkeys(found, "not-tested") | {"B-3.6.8.3.1.2.1": "fail"}


@pytest.mark.parametrize(
    ("conditions", "verdict"),
    [([], "not-tested"), (["--condition=type-101=yes", "--condition=positioning=yes"], "fail")],
)
def test_ignoring_type_101_is_a_fault_only_where_it_is_claimed(conditions, verdict, monkeypatch):
    accept = Broadcast.accept
    monkeypatch.setattr(Broadcast, "accept", lambda *given: isinstance(given[2], Type101) or accept(*given))
    results = judge("--class", "GAEC C", "--clause", "B-3.6.8.3.4.5", *conditions, given=only_scenarios())
    assert (verdicts(results)["B-3.6.8.3.4.5"], verdicts(results)["B-3.6.8.3.1.2.1"]) == ("not-tested", verdict)


@pytest.mark.parametrize(
    "case", ["gast-c/usable-gcid-3", "gast-d/gcid-usable-for-gast-d-4", "gast-c/flying-out-past-d-max"]
)
def test_declining_under_an_only_if_clause_is_a_remark(case, fly, monkeypatch):
    check = navigation.check_use_distance
    monkeypatch.setattr(navigation, "check_use_distance", lambda type_2, distance_m: check(type_2, 1.1 * distance_m))
    together(attribute(services, "USABLE_GCIDS", (1,)), attribute(services, "GAST_D_GCIDS", (2,)))(monkeypatch)
    finding = fly(case)
    assert (finding.outcome, len(finding.remarks)) == ("pass", 1)


@pytest.mark.parametrize(("threshold_m", "found"), [(8, ("pass", "partial")), (999, ("fail", "partial"))])
def test_the_dual_solutions_are_held_to_no_threshold(threshold_m, found, monkeypatch):
    thresholds(dsigma_threshold_m=threshold_m)(monkeypatch)
    results = judge("--class=GAEC D", "--clause=D-7.5.6.1.5", "--clause=D-7.19.3", given=only_scenarios())
    assert (verdicts(results)["D-7.5.6.1.5"], verdicts(results)["D-7.19.3"]) == found


def test_a_failure_says_what_was_injected_and_when(fly, monkeypatch):
    attribute(services, "APPROACH_TIME_OUT_S", 4.2)(monkeypatch)
    assert fly("gast-c/type-1-lost").details["injected"].startswith("From 0 s, each Type 1 or 101: lost.")


def test_the_reference_passes_every_scenario_without_a_remark(reference_results, catalogue):
    clauses = [record.id for record in catalogue.within("B-3.6.8.3") if record.id != MEASURED]
    for name in ("GAEC A", "GAEC B", "GAEC C", "GAEC D"):
        results = reference_results["classes"][name]["clauses"]
        assert {results[each]["verdict"] for each in (*clauses, *FIRST_SOURCE_CLAUSES)} == {"pass", "not-applicable"}
        remarks = {remark for each in clauses for remark in results[each].get("remarks", ())}
        assert [each for each in remarks if not each.startswith("not tried with GLONASS")] == []


def test_a_receiver_unlike_the_reference_in_every_allowed_way_passes(monkeypatch):
    together(
        settings(
            variable_start_up=False,
            add_dual_solution_terms=True,
            sigma_receiver_scale=3,
            acquisition_s=0,
            settling_s=35,
        ),
        attribute(services, "APPROACH_TIME_OUT_S", 2),
        attribute(services, "GAST_D_LOW_TIME_OUT_S", 1),
        attribute(services, "POSITIONING_TYPE_1_TIME_OUT_S", 5),
        rewrite(Receiver.process, "in service_types:", "in service_types[: 1 + (service_types[0] == 'B')]:"),
    )(monkeypatch)
    results = judge("--class", "GAEC ABCD", "--clause", "B-3.6.8.3", given=only_scenarios())
    assert {case["name"]: case["message"] for case in flown(results) if case["outcome"] != "pass"} == {}
    [clauses] = [each["clauses"] for each in results["classes"].values()]
    assert "reacts soon after 1.98 s, earlier than the 3.5 s allowed" in clauses["B-3.6.8.3.4.1"]["remarks"][0]


@pytest.mark.parametrize("case", ["gast-c/smoothing-from-a-cold-start", "gast-d/smoothing-over-30-s", "gast-d/bad-crc"])
def test_a_receiver_may_take_200_s_to_settle(case, fly, monkeypatch):
    settings(settling_s=200)(monkeypatch)
    assert fly(case).outcome == "pass"


@pytest.mark.parametrize(("threshold_m_s", "remarks"), [(0.002, 0), (0.0001, 1)])
def test_a_stricter_divergence_monitor_passes_the_harmless_step(threshold_m_s, remarks, fly, monkeypatch):
    thresholds(divergence_threshold_m_s=threshold_m_s)(monkeypatch)
    finding = fly("gast-d/no-lasting-divergence")
    assert (finding.outcome, len(finding.remarks)) == ("pass", remarks)


def test_a_receiver_with_only_a_database_flies_the_scenarios_from_it():
    conditions = ["--condition=type-4=no", "--condition=type-1=no", "--condition=positioning=no"]
    results = judge("--class", "GAEC A", "--clause", "B-3.6.8.3", *conditions, given=only_scenarios())
    found = {(case["name"].partition("/")[0], case["outcome"]) for case in flown(results)}
    assert found == {("gast-a-database", "pass")}
    assert {clause for clause, verdict in verdicts(results).items() if verdict == "partial"} == {"B-3.6.8.3.1.2.1"}


@pytest.mark.parametrize(
    ("field", "case"),
    [
        ("sources", "gast-c/invalid-sigma"),
        ("position_m", "gast-c/bad-crc"),
        ("sigma_receiver_m", "gast-c/fault-free-levels"),
        ("vertical_deviation_m", "gast-c/precision-approach-on-channel-20001"),
    ],
)
def test_what_is_not_reported_is_neither_passed_nor_failed(field, case, fly):
    finding = fly(case, changing(lambda epoch: epoch | {field: None}))
    assert (finding.outcome, finding.message) == ("partial", f"the answer does not report {field}")


def test_leaving_out_a_satellite_that_is_never_used_shows_nothing(fly):
    def without_19(epoch):
        return epoch | {"sources": [each for each in epoch["sources"] if each != 19]}

    assert fly("gast-c/invalid-sigma", changing(without_19)).outcome == "partial"


def test_an_answer_for_other_epochs_is_an_error(fly):
    assert fly("gast-c/bad-crc", changing(lambda epoch: epoch | {"time_s": 0})).outcome == "error"


def test_a_damaged_database_may_be_rejected(fly):
    def checking(database, **params):
        if database[0]["fas_block_hex"].endswith("5EED0BAD"):
            raise Rejected
        return adapter.airborne_scenario(database=database, **params)

    assert fly("gast-a-database/bad-fas-crc-in-the-database", checking).outcome == "pass"


def test_a_time_out_is_measured_and_plotted(fly, monkeypatch):
    attribute(services, "APPROACH_TIME_OUT_S", 4.2)(monkeypatch)
    finding = fly("gast-c/type-1-lost")
    assert finding.message.endswith("no alert in service type C after 3.52 s; the limit is at most 3.5 s")
    assert [series["y"] for series in finding.details["plot"]["series"]] == [[4.02], [3.5]]


def test_no_stream_is_built_for_a_subject_that_does_not_offer_the_operation(monkeypatch):
    monkeypatch.delattr(flight.Flight, "request")
    results = judge("--class", "GAEC D", "--clause", "B-3.6.8.3.4", given=[Reference({})])
    assert {case["message"] for case in results["cases"].values()} == {"the adapter does not offer airborne_scenario"}


@pytest.mark.parametrize(
    ("slip", "complaint"),
    [
        ("expect: [{that: serves, at_s: [1]}]", "'serves', which is no place and no check"),
        ("expect: [{that: served}]", "needs either at_s or a deadline"),
        ("expect: [], broadcast: [{drop: yes please}]", "choose all, first-half or second-half"),
        ("expect: [], plaec: final", "plaec"),
    ],
)
def test_a_slip_in_a_scenario_of_your_own_is_bad_input(slip, complaint, tmp_path):
    record = "{id: X-1, title: T, statement: S, level: shall, applies_to: [GAEC C], verification: [test]"
    test = "conformance.suite.b_3_6_8_aircraft_elements.test_b_3_6_8_3_receiver_scenarios:test_receiver_scenario"
    (tmp_path / "records.yaml").write_text(f"- {record}, tested_by: ['{test}']}}")
    (tmp_path / "samples").mkdir()
    scenario = f"{{clauses: [X-1], setups: [gast-c], {slip}}}"
    (tmp_path / "samples" / "mine.yaml").write_text(f"airborne-scenarios-mine: {{mine: {scenario}}}")
    with pytest.raises(InputError, match=complaint):
        judge("--requirements", tmp_path, "--class", "GAEC C")
