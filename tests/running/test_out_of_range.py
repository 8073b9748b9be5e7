"""What an encoder's answers to input outside the tables do to its verdicts."""

import string

import pytest

from conformance.core.protocol import SubjectError
from conformance.subjects.json_rpc import result_of
from conformance.subjects.reference import Reference, reference_handlers
from gbas_ref.vdb import blocks, codings, structures, tables
from tests.faults import attribute, rewrite
from tests.faults.airborne import together
from tests.faults.messages import coding
from tests.support import judge, verdicts

ENCODE = reference_handlers()["encode_message"]


def judged(clause, encode_message=ENCODE):
    results = judge("--class", "FAST C", "--clause", clause, given=[Reference({"encode_message": encode_message})])
    return verdicts(results)[clause], {case["message"] for case in results["cases"].values()}


@pytest.mark.parametrize(
    ("clause", "change", "message"),
    [
        (
            "B-3.6.6",
            attribute(tables._K_MD_E, "high", 99),
            "k_md_e_gps of 12.8 is outside its range, and is neither refused nor held at 12.75",
        ),
        (
            "B-3.6.6",
            attribute(tables._RPDS.coding, "high", 255),
            "reference_path_data_selector of 49 is not refused",
        ),
        (
            "B-3.6.4.5.1",
            attribute(coding(tables._FAS_BLOCK.rows, "course_width_m"), "low", 0),
            "course_width_m of 79.75 is outside its range, and is neither refused nor held at 80",
        ),
        (
            "B-3.6.6",
            attribute(coding(tables._TYPE_5.rows, "impacted_sources"), "high", 255),
            "a list of 32 impacted_sources is not refused",
        ),
        (
            "B-3.6.6",
            attribute(codings.Duration, "encode", codings.Number.encode),
            "source_availability_duration_s of 2550 is refused, though the code of 2540 stands for it",
        ),
        (
            "B-3.6.4.5.1",
            attribute(codings, "_ROUTE_LETTERS", codings._ROUTE_LETTERS | {"I"}),
            "a route indicator of I or O is not refused",
        ),
        (
            "B-3.6.3.4.1",
            attribute(codings, "_IDENTIFIER_CHARACTERS", frozenset(string.printable)),
            "an ID with a hyphen is not refused",
        ),
        (
            "B-3.6.4.3.2.3",
            rewrite(codings.SlotGroup.encode, " or not set(value) <= set(SLOT_LETTERS)", ""),
            "a slot after H is not refused",
        ),
        (
            "B-3.6.4.4.2",
            together(attribute(blocks, "MAX_BLOCK_BYTES", 255), attribute(structures._FILLER_BYTES, "high", 245)),
            "a block of 223 bytes is not refused",
        ),
    ],
    ids=[
        "wraps",
        "fits its bits",
        "wraps from below",
        "long list",
        "long duration",
        "unused letter",
        "unused character",
        "ninth slot",
        "long block",
    ],
)
def test_a_doubtful_answer_leaves_its_clause_partly_shown(clause, change, message, monkeypatch):
    assert message not in judged(clause)[1]
    change(monkeypatch)
    verdict, messages = judged(clause)
    assert verdict == "partial"
    assert message in messages


def test_a_duration_that_wraps_fails(monkeypatch):
    def wrapping(self, value):
        return self.special.code if value is None else value // 10 % 2**self.bits

    monkeypatch.setattr(codings.Duration, "encode", wrapping)
    assert judged("B-3.6.6")[0] == "fail"


def test_a_z_count_may_be_brought_into_its_period():
    def reducing(message):
        reduced = {name: value % 1200 for name, value in message.items() if name == "modified_z_count_s"}
        return ENCODE(message=message | reduced)

    assert judged("B-3.6.6", reducing)[0] == "pass"


def test_invalid_params_is_a_rejection_only_of_wrong_input():
    def unable_to_hold(iod):
        def encode_message(message):
            if any(each.get("iod") == iod for each in message.get("measurements", ())):
                result_of(b'{"id": 1, "error": {"code": -32602}}', 1, "encode_message")
            return ENCODE(message=message)

        return encode_message

    assert judged("B-3.6.6", unable_to_hold(256))[0] == "pass"
    assert judged("B-3.6.6", unable_to_hold(255))[0] == "error"


def test_a_crash_on_wrong_input_says_how_to_reject_it():
    def crashing(message):
        if message["gbas_id"] == "TS-K":
            raise SubjectError("it crashed")
        return ENCODE(message=message)

    verdict, messages = judged("B-3.6.3.4.1", crashing)
    assert verdict == "error"
    assert "it crashed; this input is wrong on purpose, and error code 1 rejects it" in messages
