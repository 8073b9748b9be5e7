"""A failure lands on the clause that is broken, and none vanishes."""

import pytest

from conformance.adapter import Rejected
from conformance.reporting.run_report import run_report
from conformance.reporting.summary import summary_lines
from conformance.running.results import exit_status
from conformance.subjects.reference import Reference, reference_handlers
from conformance.suite.builders.field_clauses import CRC_CLAUSES
from conformance.suite.builders.samples import changed
from gbas_ref.protocols import protection_levels
from gbas_ref.vdb.crc import gps_ephemeris_crc
from tests.faults.ground import late
from tests.support import judge, verdicts, with_verdict

REAL = reference_handlers()
MESSAGE_CLAUSES = ("--clause=B-3.6.3.4", "--clause=B-3.6.4", "--clause=B-3.6.6")


def decoder(change, **described):
    def decode_message(block_hex):
        return {"message": change(REAL["decode_message"](block_hex=block_hex)["message"])}

    subject = Reference({"decode_message": decode_message})
    subject.description |= described
    return [subject]


def west_for_east(message):
    variation_deg = message.get("magnetic_variation_deg")
    return message | {"magnetic_variation_deg": -variation_deg} if variation_deg else message


def without_block_1_in_longer_messages(message):
    return {
        key: value
        for key, value in message.items()
        if key != "additional_block_1" or not message.get("additional_blocks")
    }


def test_two_wrong_fields_are_two_faults_and_the_crc_still_passes():
    def two_slips(message):
        if block := message.get("additional_block_1"):
            message["additional_block_1"] = block | {"k_md_e_gps": block["k_md_e_pos_gps"]}
        return west_for_east(message)

    results = judge("--class=GAEC C", *MESSAGE_CLAUSES, given=decoder(two_slips))
    assert with_verdict(results, "fail") == {"B-3.6.4.3", "B-3.6.4.3.1", "B-3.6.6"}
    assert {verdicts(results)[each] for each in CRC_CLAUSES} == {"pass"}
    assert [(each["what"], each["fails"]) for each in results["faults"]] == [
        ("Type 2 has the wrong magnetic_variation_deg", ["B-3.6.4.3", "B-3.6.6"]),
        ("Type 2 has the wrong additional_block_1.k_md_e_gps", ["B-3.6.4.3.1", "B-3.6.6"]),
    ]
    [gap] = results["classes"]["GAEC C"]["clauses"]["B-3.6.3.4"]["gaps"]
    assert gap["reasons"][0].startswith("it waits for B-3.6.4.3")
    for text in ("\n".join(line.text for line in summary_lines(results)), run_report(results)):
        assert text.count("Type 2 has the wrong magnetic_variation_deg") == 1
        assert "It fails B-3.6.4.3, B-3.6.6. B-3.6.3.4 cannot be shown until it is mended." in text


def test_a_narrowed_run_fails_the_broken_clause_that_it_left_out():
    results = judge("--class=GAEC C", "--clause=B-3.6.3.4.2.2", given=decoder(west_for_east))
    assert (verdicts(results)["B-3.6.3.4.2.2"], verdicts(results)["B-3.6.4.3"]) == ("pass", "fail")
    assert exit_status(results) == 1
    [moved] = (case for case in results["cases"].values() if case["clause"] == "B-3.6.4.3")
    assert moved["rerun"].endswith("--clause B-3.6.3.4.2.2 --case decode-intact-type-2")


def test_a_fault_that_only_another_clause_meets_fails_its_own():
    def wrong_at_the_end(message):
        return message | {"refractivity_uncertainty": -1} if message.get("refractivity_uncertainty") == 255 else message

    results = judge("--class=GAEC C", *MESSAGE_CLAUSES, given=decoder(wrong_at_the_end))
    assert with_verdict(results, "fail") == {"B-3.6.4.3", "B-3.6.6"}


def test_a_refused_type_is_no_fault_of_the_crc():
    def refusing(message):
        if message["message_type"] == 2:
            raise Rejected
        return message

    results = judge("--class=GAEC C", *MESSAGE_CLAUSES, given=decoder(refusing))
    assert with_verdict(results, "fail") == {"B-3.6.4.3"}
    assert {verdicts(results)[each] for each in CRC_CLAUSES} == {"partial"}


def test_an_answer_that_is_no_block_passes_nothing():
    results = judge(
        "--class=FAST C",
        "--clause=B-3.6.3.4.2",
        given=[Reference({"encode_message": lambda message: {"block_hex": "AA"}})],
    )
    assert exit_status(results) == 1
    assert not set(CRC_CLAUSES) & with_verdict(results, "pass")


@pytest.mark.parametrize(("described", "verdict"), [({}, "pass"), ({"additional_blocks": [1]}, "fail")])
def test_a_block_that_is_offered_must_not_be_lost(described, verdict):
    subject = decoder(without_block_1_in_longer_messages, **described)
    found = verdicts(judge("--class=GAEC C", "--clause=B-3.6.4.3", given=subject))
    assert (found["B-3.6.4.3.1"], found["B-3.6.4.3.2"]) == (verdict, "partial" if verdict == "pass" else "not-tested")


def test_a_type_that_is_not_offered_is_not_requested():
    def only_type_1(message):
        assert message["message_type"] == 1
        return message

    results = judge(
        "--class=GAEC C", "--clause=B-3.6.4.2.1", "--clause=B-3.6.4.5", given=decoder(only_type_1, message_types=[1])
    )
    assert (verdicts(results)["B-3.6.4.2.1"], verdicts(results)["B-3.6.4.5"]) == ("pass", "not-tested")


@pytest.mark.parametrize("offered", [["protection_levels"], ["protection_levels", "k_multipliers"]])
def test_a_wrong_multiplier_fails_its_clause_and_the_levels_wait(offered, monkeypatch):
    monkeypatch.setitem(protection_levels._APPROACH_K, 4, protection_levels.KMultipliers(5.9, 2.878))
    results = judge("--class=GAEC C", "--clause=B-3.6.5", given=[Reference({name: REAL[name] for name in offered})])
    assert with_verdict(results, "fail") == {"B-3.6.5.5.1.3"}
    assert "B-3.6.5.4" in results["faults"][0]["obscures"]
    assert verdicts(results)["B-3.6.5.4"] != "pass"


def test_a_term_that_was_shown_directly_does_not_fail_through_the_levels():
    def padded(**params):
        return {name: REAL["protection_levels"](**params)[name] + 0.5 for name in ("vpl_m", "lpl_m")}

    direct = ("k_multipliers", "tropospheric_uncertainty", "ionospheric_uncertainty", "projection_matrix")
    subject = Reference({name: REAL[name] for name in direct} | {"protection_levels": padded})
    results = judge("--class=GAEC C", "--clause=B-3.6.5", given=[subject])
    assert with_verdict(results, "pass") == {"B-3.6.5.3.2", "B-3.6.5.4", "B-3.6.5.5.1.1.2", "B-3.6.5.5.1.3"}
    assert "B-3.6.5.5.1.1.1" in with_verdict(results, "fail")


def at_rest(params):
    return changed(params, {"aircraft.speed_m_s": 0})


def without_b_values(params):
    zeroed = [each | {"b_values_m": [value and 0 for value in each["b_values_m"]]} for each in params["sources"]]
    return params | {"sources": zeroed}


@pytest.mark.parametrize(
    ("change", "failed"),
    [
        (at_rest, ["B-3.6.5.4"]),
        (without_b_values, ["B-3.6.5.5.1.2"]),
        (lambda params: at_rest(without_b_values(params)), ["B-3.6.5.4", "B-3.6.5.5.1.2"]),
        (lambda params: changed(at_rest(params), {"aircraft.height_m": 0}), ["B-3.6.5.3.2", "B-3.6.5.4"]),
    ],
)
def test_each_wrong_term_of_a_protection_level_is_one_fault(change, failed):
    subject = Reference({"protection_levels": lambda **params: REAL["protection_levels"](**change(params))})
    results = judge(
        "--class=GAEC C", "--clause=B-3.6.5.3", "--clause=B-3.6.5.4", "--clause=B-3.6.5.5.1", given=[subject]
    )
    assert [each["fails"] for each in results["faults"]] == [[each] for each in failed]


@pytest.mark.parametrize(("largest_deg", "verdict"), [(0, "fail"), (-999, "not-tested")])
def test_a_refusal_is_excused_only_while_the_feature_may_be_lacking(largest_deg, verdict):
    def encode_message(message):
        if (message.get("magnetic_variation_deg") or 0) > largest_deg:
            raise Rejected
        return REAL["encode_message"](message=message)

    results = judge("--class=FAST C", "--clause=B-3.6.4.3", given=[Reference({"encode_message": encode_message})])
    assert verdicts(results)["B-3.6.4.3"] == verdict


def test_a_decoder_that_parses_the_ephemeris_shows_its_crc():
    accepted = []

    def parsing(subframes_hex):
        octets = bytes.fromhex(subframes_hex)
        healthy, root_m = octets[2] >> 2 == 0, int.from_bytes(octets[41:45]) * 2**-19
        in_the_week = 16 * int.from_bytes(octets[45:47]) < 604_800 and octets[16:18] == octets[45:47]
        if not (octets[15] == octets[24] == octets[69] and healthy and in_the_week and 5153 < root_m < 5154):
            raise Rejected
        accepted.append(octets)
        return {"ephemeris_crc": gps_ephemeris_crc(octets)}

    results = judge("--class=GAEC C", "--clause=B-3.6.4.2.3", given=[Reference({"gps_ephemeris_crc": parsing})])
    assert (with_verdict(results, "fail"), len(accepted)) == (set(), 5)


def test_a_failed_station_scenario_says_what_was_injected(monkeypatch):
    late(3.5)(monkeypatch)
    results = judge("--class=FAST C", "--clause=B-3.6.7.1.2.1.2.1.1", "--case=step-type-1")
    said = "injected  From 215 s, the range of satellite 3 steps by 1000 m."
    assert any(said in line.text for line in summary_lines(results))
