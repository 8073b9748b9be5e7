"""Receivers that are wrong in one way or two, made by changing only the reference's requests and answers."""

import math

from conformance.adapter import Rejected
from conformance.subjects.reference import Reference
from conformance.subjects.reference import airborne as adapter
from gbas_ref.airborne import services
from gbas_ref.vdb.blocks import decode_message
from tests.faults.airborne import thresholds
from tests.support import judge, verdicts, with_verdict

PROCESSING, POSITION = "B-3.6.8.3.1.2.1", "B-3.6.8.3.6"
ONLY_TYPE_1 = ("--condition=type-101=no", "--condition=positioning=no", "--condition=database=no")


def flown(clauses, change=lambda epoch, request: epoch, class_name="GAEC C"):
    def airborne_scenario(**request):
        return {"epochs": [change(epoch, request) for epoch in adapter.airborne_scenario(**request)["epochs"]]}

    selected = [f"--clause={each}" for each in clauses.split()]
    subject = Reference({"airborne_scenario": airborne_scenario})
    return judge(f"--class={class_name}", *ONLY_TYPE_1, *selected, given=[subject])


def too_high(by_m):
    def change(epoch, request):
        if position_m := epoch.get("position_m"):
            return epoch | {"position_m": [each * (1 + by_m / math.hypot(*position_m)) for each in position_m]}
        return epoch

    return change


def lost_without_source_3(epoch, request):
    has_it = any(each["ranging_source_id"] == 3 for each in request["satellites"])
    return epoch if has_it else epoch | {"guidance": "none"}


def test_a_fault_at_other_sites_is_not_laid_on_the_scenarios_flown_there():
    results = flown("B-3.6.8.3.1.1 B-3.6.8.3.1.2.2 B-3.6.8.3.1.8.8", lost_without_source_3)
    assert with_verdict(results, "fail") == {PROCESSING}
    [fault] = results["faults"]
    assert {verdicts(results)[each] for each in fault["obscures"]} == {"partial"}


def test_a_late_alert_does_not_hide_behind_a_wrong_position(monkeypatch):
    monkeypatch.setattr(services, "APPROACH_TIME_OUT_S", 4.2)
    results = flown("B-3.6.8.3.4.1 B-3.6.8.3.1.1 B-3.6.8.3.1.8.5", too_high(2))
    assert with_verdict(results, "fail") == {POSITION, "B-3.6.8.3.4.1"}
    assert with_verdict(results, "pass") == set()


def test_a_position_that_is_slightly_wrong_is_no_fault_of_the_smoothing():
    results = flown("B-3.6.8.3.5.1", too_high(0.3))
    assert with_verdict(results, "fail") == {POSITION}


def test_two_faults_that_go_wrong_in_the_same_words_are_listed_apart():
    def unmoved(epoch, request):
        return epoch | {"guidance": "full", "service_type": "C"}

    results = flown("B-3.6.8.3.1.8.2.1 B-3.6.8.3.1.8.5", unmoved)
    assert [each["fails"] for each in results["faults"]] == [["B-3.6.8.3.1.8.2.1"], ["B-3.6.8.3.1.8.5"]]


def test_a_check_of_the_ephemeris_crc_that_is_missing_is_no_fault_of_the_message_format():
    def keeping_every_source(epoch, request):
        return epoch | {"sources": [each["ranging_source_id"] for each in request["satellites"]]}

    results = flown("B-3.6.4.2.2", keeping_every_source)
    assert with_verdict(results, "fail") == {"B-3.6.8.3.3.2", "B-3.6.8.3.3.3.1"}


def test_a_wary_dual_solution_monitor_fails_nothing_and_shows_no_30_s_solution(monkeypatch):
    thresholds(dsigma_threshold_m=0.1)(monkeypatch)
    results = flown("D-7.19.3 B-3.6.8.3.5.2", class_name="GAEC D")
    assert {verdicts(results)[each] for each in ("D-7.19.3", "B-3.6.8.3.5.2")} == {"partial"}


def test_the_solution_of_gast_c_does_not_pass_for_that_of_gast_d(fly):
    def falling_back_once_moving(**request):
        epochs = adapter.airborne_scenario(**request)["epochs"]
        if not request["measurements"][-1]["speed_m_s"]:
            return {"epochs": epochs}
        kept = [each for each in request["messages"] if bytes.fromhex(each["data_hex"])[4] != 11]
        return {"epochs": [epochs[0], *adapter.airborne_scenario(**request | {"messages": kept})["epochs"][1:]]}

    assert fly("gast-d/weights-of-gast-d", falling_back_once_moving).outcome == "partial"


def test_a_receiver_that_parses_the_ephemeris_finds_it_healthy_and_whole(fly):
    def parsing(**request):
        for ephemeris in (each for satellite in request["satellites"] for each in satellite["ephemerides"]):
            octets = bytes.fromhex(ephemeris["subframes_hex"])
            if (
                octets[2]
                or {octets[15], octets[24], octets[69]} != {ephemeris["iod"]}
                or octets[16:18] != octets[45:47]
            ):
                raise Rejected
        return adapter.airborne_scenario(**request)

    assert fly("gast-c/aircraft-has-the-new-ephemeris-first", parsing).outcome == "pass"


def test_the_sites_vary_what_a_receiver_could_take_for_granted():
    source_ids, iods, stations = set(), set(), set()

    def noting(epoch, request):
        source_ids.update(epoch.get("sources", ()))
        iods.update(each["ephemerides"][0]["iod"] for each in request["satellites"])
        stations.add(decode_message(bytes.fromhex(request["messages"][0]["data_hex"])).gbas_id)
        return epoch

    assert with_verdict(flown("B-3.6.8.3.1.8.2.1", noting), "fail") == set()
    assert ({1, 32} - source_ids, {0, 255} - iods, {len(each) for each in stations}) == (set(), set(), {3, 4})
