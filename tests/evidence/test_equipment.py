"""A run is about one piece of equipment, and its broadcast is held to what was assigned and published."""

from pathlib import Path

import pytest

from conformance.subjects.evidence.claims import parse_evidence
from conformance.subjects.reference import Reference
from examples.make_recording import NORTHBOUND, SOUTHBOUND
from gbas_ref.errors import InputError
from gbas_ref.vdb.bits import mirror_octets
from gbas_ref.vdb.blocks import encode_message
from gbas_ref.vdb.crc import fas_crc
from gbas_ref.vdb.messages import Type4
from tests.evidence.station import IDENTITY, RECORDING, REFERENCE_POINT, both_approaches
from tests.faults.assignments import BAD_PUBLICATIONS, DIFFERENCES
from tests.support import ROOT, verdicts

RECORDED = ("--recording", RECORDING)
SURVEY = "B-3.6.7.2.3.3"
SURVEYED = {"figures": {"phase_centre_error": "2 cm"}}


def adapter(classes=("FAST D",), **equipment):
    made = Reference({})
    made.description |= {"classes": classes, "equipment": equipment}
    return made


@pytest.mark.parametrize(("clause", "says", "wrong", "right"), DIFFERENCES, ids=[each[1] for each in DIFFERENCES])
def test_a_difference_fails_its_clause(clause, says, wrong, right, results_of, verdict_on):
    results = results_of(clause, options=RECORDED, equipment=wrong)
    assert verdicts(results)[clause] == "fail"
    assert any(says in case["message"] for case in results["cases"].values() if case["outcome"] == "fail")
    assert verdict_on(clause, options=RECORDED, equipment=right) != "fail"


@pytest.mark.parametrize(("clause", "figures", "wrong", "right"), BAD_PUBLICATIONS)
def test_a_publication_outweighs_a_claim(clause, figures, wrong, right, verdict_on):
    parts = ["offset-provided", "survey"] if clause == "B-3.6.7.2.4.6" else [None]
    claims = [{"part": part, "figures": figures} for part in parts]
    assert [verdict_on(clause, *claims, equipment=each) for each in (wrong, right)] == ["fail", "declared"]


def test_the_first_letter_is_free_until_authentication_is_known(verdict_on):
    station = {"class": "FAST C", "equipment": BAD_PUBLICATIONS[-1][2]}
    assert verdict_on("B-3.6.7.4.1.4", **station) == "not-tested"
    assert verdict_on("B-3.6.7.4.1.4", **station, conditions={"authentication": True}) == "fail"


@pytest.mark.parametrize("written", [bytes, mirror_octets, lambda octets: octets[::-1]])
def test_approaches_can_be_published_as_their_crcs(written, verdict_on):
    blocks = (encode_message(Type4(gbas_id="DEMO", data_sets=(each,)))[7:41] for each in (NORTHBOUND, SOUTHBOUND))
    crcs = [written(fas_crc(block)).hex(" ") for block in blocks]
    assert verdict_on("B-3.6.4.5.1", options=RECORDED, equipment={"approaches": crcs}) != "fail"
    assert verdict_on("B-3.6.4.5.1", options=RECORDED, equipment={"approaches": [crcs[0], "0BADF00D"]}) == "fail"


@pytest.mark.parametrize(("assigned_mhz", "fails"), [(113.05, False), (113.075, True)])
def test_the_channel_is_the_assigned_one(assigned_mhz, fails, gbas, verdict_on):
    Path("short.csv").write_text("\n".join(RECORDING.read_text(encoding="utf-8").splitlines()[:4]), encoding="utf-8")
    assert gbas("modulate", "short.csv", "--out", "short.sigmf-meta", "--channel-mhz", "113.05").status == 0
    options = ("--recording", "short.sigmf-meta")
    assert (verdict_on("B-3.6.2.1", options=options, equipment={"frequency_mhz": assigned_mhz}) == "fail") == fails


@pytest.mark.parametrize("crc", ["0x00123456", "00123456", "'00 12 34 56'"])
def test_what_looks_like_a_number_is_read_as_written(crc):
    text = f"format: 1\nequipment: {{serial_number: 0012, software_version: 2.10, approaches: [{crc}]}}"
    described = parse_evidence(text.encode(), Path("e.yaml")).equipment
    assert (*described.facts.values(), described.approaches[0].crc) == ("0012", "2.10", "00123456")


@pytest.mark.parametrize("name", IDENTITY)
def test_an_adapter_and_evidence_must_name_the_same_equipment(name, verdict_on):
    assert verdict_on(SURVEY, SURVEYED, equipment=IDENTITY, given=[adapter(**IDENTITY)]) == "declared"
    with pytest.raises(InputError, match=f"one station.*the adapter.* 1.1, .*evidence.yaml.* {IDENTITY[name]}|as ZZ"):
        verdict_on(SURVEY, equipment=IDENTITY, given=[adapter(**{name: "ZZ" if name == "gbas_id" else "1.1"})])


def test_a_recording_of_another_station_is_refused(verdict_on):
    assert verdict_on(SURVEY, SURVEYED, options=RECORDED, equipment={"gbas_id": "demo"}) == "declared"
    with pytest.raises(InputError, match=r"ZZZZ.*recording.csv as DEMO"):
        verdict_on(SURVEY, options=RECORDED, equipment={"gbas_id": "ZZZZ"})
    with pytest.raises(InputError, match=r"ZZZZ.*DEMO"):
        verdict_on(SURVEY, options=RECORDED, given=[adapter(gbas_id="ZZZZ")])


@pytest.mark.parametrize(
    "other", [{"serial_number": 8}, {"slots": "AB"}, {"approaches": both_approaches(glide_path_angle_deg=3.2)}]
)
def test_two_files_must_agree(other, evidence_file, verdict_on):
    own = IDENTITY | {"slots": "CD", "approaches": both_approaches()}
    with pytest.raises(InputError, match=r"evidence.yaml.*other.yaml"):
        verdict_on(SURVEY, equipment=own, options=("--evidence", evidence_file(name="other.yaml", equipment=other)))


def test_a_receiver_is_other_equipment_than_the_station(verdict_on):
    assert verdict_on(SURVEY, SURVEYED, equipment=IDENTITY, given=[adapter(["GAEC D"], maker="Other")]) == "declared"


@pytest.mark.parametrize(
    ("made_for", "verdict"),
    [
        ({"latitude_deg": 45.02, "longitude_deg": 5, "gad": "C", "receivers": 4}, "declared"),
        ({"gad": "B"}, "not-tested"),
        ({"gad": "C3"}, "not-tested"),
    ],
)
def test_an_analysis_counts_for_the_station_that_it_assumed(made_for, verdict, verdict_on):
    claim = {"part": "availability", "figures": {"availability": "99.9 %"}}
    found = verdict_on("3.7.2.4.1", claim, options=RECORDED, made_for=made_for)
    assert found == {"declared": "partial"}.get(verdict, verdict)


@pytest.mark.parametrize(
    ("assigned", "verdict"),
    [((113.275, "BA"), "declared"), ((113.05, "AB"), "not-tested"), ((113.275, "CD"), "not-tested")],
)
def test_a_siting_budget_counts_for_its_own_channel(assigned, verdict, gbas, verdict_on):
    assert gbas("budget", ROOT / "examples/budgets/siting.yaml", "--out", "siting").status == 0
    equipment = dict(zip(("frequency_mhz", "slots"), assigned, strict=True))
    assert verdict_on("D-7.2.1.1.2", options=["--evidence", "siting/evidence.yaml"], equipment=equipment) == verdict


def test_an_analysis_of_another_site_is_refused(verdict_on):
    with pytest.raises(InputError, match="22 km from the reference point"):
        verdict_on(
            SURVEY, equipment={"reference_point": REFERENCE_POINT}, made_for={"latitude_deg": 45.2, "longitude_deg": 5}
        )


@pytest.mark.parametrize(
    ("equipment", "complaint"),
    [
        ({"slots": "C-E"}, "each written out"),
        ({"frequency_mhz": 113.01}, "multiple of 25 kHz"),
        ({"gad": "C4", "receivers": 3}, "does not fit"),
        ({"gad": "D"}, "A, B or C"),
        ({"gbas_id": "TOOLONG"}, "up to four"),
        ({"approaches": ["XYZ"]}, "eight hexadecimal digits"),
        ({"approaches": [{"runway_number": 9}]}, "reference_path_id or its fas_crc"),
        ({"serial": 1}, "unknown key"),
    ],
)
def test_a_mistake_is_refused_with_its_line(equipment, complaint, verdict_on):
    with pytest.raises(InputError, match=rf"evidence.yaml:\d+: .*{complaint}"):
        verdict_on(SURVEY, equipment=equipment)
