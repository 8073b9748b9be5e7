"""What a claim is worth, and for whom."""

import json

import pytest
from jsonschema import Draft202012Validator

from conformance.running.execution import run_suite
from conformance.running.options import parse_run_options
from conformance.subjects.evidence.claims import SCHEMA_FILE, load_evidence
from conformance.subjects.evidence.units import Figure
from conformance.subjects.evidence.writing import claim, evidence_text
from conformance.subjects.reference import Reference
from gbas_ref.errors import InputError
from tests.support import judge, verdicts

RISK = "B-3.6.7.1.2.1.1.1"
BOTH_SIDES = {"clause": "B-3.6.2.2", "document": "Report 1"}


def test_the_schema_is_a_schema():
    Draft202012Validator.check_schema(json.loads(SCHEMA_FILE.read_text()))


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("8 cm", "m", 0.08),
        ("7cm", "m", 0.07),
        ("1100 ms", "s", 1.1),
        ("0.0952 ms", "us", 95.2),
        ("95.2 µs", "us", 95.2),
        ("99.9 %", "fraction", 0.999),
        ("0.0002%", "ppm", 2),
        ("117975 kHz", "MHz", 117.975),
        ("1E-7/h", "per hour", 1e-7),
        ("1e-6 Per 15s", "per 15 s", 1e-6),
        ("−105 dBc", "dBc", -105),
    ],
)
def test_conversions_are_exact(text, unit, value):
    assert Figure.parse(text).value_in(unit) == value


@pytest.mark.parametrize(
    ("text", "unit", "complaint"),
    [
        ("1e-7", "per approach", "the unit is missing"),
        ("1e-7 per hour", "per approach", "cannot be converted exactly"),
        ("1e-7 per 30 s", "per 15 s", "cannot be converted exactly"),
        ("-105 dBm", "dBc", "cannot be converted exactly"),
        ("1 s", "m", "cannot be converted exactly"),
        ("-1e-7 per approach", "per approach", "negative"),
        ("-3 ppm", "ppm", "negative"),
        ("99.9 fraction", "fraction", "above 1"),
        ("1,500 m", "m", "not a number"),
        ("1 500 m", "m", "not a number|cannot be converted"),
        ("1 x 10^-7 per approach", "per approach", "cannot be converted"),
        ("nan s", "s", "not a number"),
    ],
)
def test_a_doubtful_figure_is_refused(text, unit, complaint):
    with pytest.raises(InputError, match=complaint):
        Figure.parse(text).value_in(unit)


@pytest.mark.parametrize(
    ("changes", "outcome"),
    [
        ({}, "declared"),
        ({"figures": {"integrity_risk": {"value": 1.5e-7, "unit": "per approach"}}}, "fail"),
        ({"figures": {"integrity_risk": {"value": None, "unit": "per approach"}}}, "not-tested"),
        ({"figures": None}, "not-tested"),
        ({"document": None}, "not-tested"),
        ({"document": None, "figures": {"integrity_risk": "2e-7 per approach"}}, "fail"),
        ({"status": "partial"}, "partial"),
        ({"status": "Not met"}, "fail"),
    ],
)
def test_a_claim_goes_as_far_as_its_figure_document_and_status(changes, outcome, judged):
    assert judged(RISK, **{"figures": {"integrity_risk": "1.49e-7 per approach"}} | changes).outcome == outcome


def test_every_figure_of_a_part_is_needed(judged):
    assert judged("B-3.6.8.2.2.6.1", figures={"vdb_over_desired": "18 dB"}).outcome == "partial"


@pytest.mark.parametrize("document", ["", "  ", "TODO", "tbd later", "N/A", "?", "-", "...", "<your report>", "xxx"])
def test_a_placeholder_is_no_document(document, evidence_file):
    [read] = load_evidence(evidence_file({"clause": "B-3.6.1", "document": document})).claims
    assert read.is_blank


@pytest.mark.parametrize(
    ("entry", "heading", "complaint"),
    [
        ({"clause": "B-3.6.7.1.2.1.1.9"}, {}, r"evidence.yaml:4: .*no clause .*near it are"),
        ({"clause": "B-3.6.7"}, {}, "is a section"),
        ({"clause": "B-3.6.7.1.3.2"}, {}, "needs `part:`"),
        ({"clause": "B-3.6.7.3.4", "part": "riks"}, {}, "no part 'riks'"),
        ({"clause": "B-3.6.1.2"}, {}, "cannot be declared"),
        ({"clause": "B-3.6.8.1", "part": "gbas"}, {}, "cannot be declared"),
        ({"clause": RISK, "figures": {"integrity": "1e-9 per approach"}}, {}, "no figure 'integrity'"),
        ({"clause": RISK, "figures": {"integrity_risk": 1e-9}}, {}, r"yaml:6: integrity_risk: the unit is missing"),
        ({"clause": RISK, "figures": {"integrity_risk": {"value": 1e-9}}}, {}, "the unit is missing"),
        ({"clause": RISK, "figures": {"integrity_risk": False}}, {}, "is not of type"),
        ({"clause": RISK, "staus": "not-met"}, {}, "unknown key"),
        ({"clause": RISK, "status": "failed"}, {}, "status must be one of"),
        ({"clause": RISK, "bench": {"file": "x.csv"}}, {}, "not judged from bench"),
        ({"clause": "B-3.6.2.1", "bench": {"file": "x.csv"}}, {}, "cannot read 'x.csv'"),
        ({"clause": "B-3.6.2.1", "bench": {"file": "x\0" * 999}}, {}, "cannot read"),
        ({"clause": "B-3.6.2.1", "bench": {"file": "x"}, "figures": {"frequency_error": "9 ppm"}}, {}, "two claims"),
        ({"clause": "B-3.6.2.2"}, {}, "needs `class:`"),
        ({"clause": "B-3.6.1"}, {"class": ["FAST D", "GAEC D"]}, "a file of their own"),
        ({"clause": "B-3.6.1"}, {"class": "FAST E"}, "no class"),
        ({"clause": "B-3.6.1"}, {"conditions": {"positioning": "maybe"}}, "yes or no"),
        ({"clause": "B-3.6.1"}, {"conditions": {"positoning": "no"}}, "no condition"),
        ({"clause": "B-3.6.1"}, {"class": "FAST D", "conditions": {"autoland": "no"}}, "always yes"),
        ({"clause": "B-3.6.1"}, {"format": 2}, "later version"),
    ],
)
def test_a_mistake_is_refused(entry, heading, complaint, evidence_file):
    with pytest.raises(InputError, match=complaint):
        judge("--evidence", evidence_file(entry | {"document": "Report 1"}, **heading))


@pytest.mark.parametrize(
    ("named", "declared"),
    [("FAST C", {"FAST C"}), (["FAST C", "FAST D"], {"FAST C", "FAST D"}), ("GAEC C", {"GAEC C"})],
)
def test_claims_count_only_for_the_classes_of_their_file(named, declared, evidence_file):
    classes = [f"--class={name}" for name in ("FAST C", "FAST D", "GAEC C", "GAEC CD")]
    results = judge(*classes, "--clause=B-3.6.2.2", "--evidence", evidence_file(BOTH_SIDES, **{"class": named}))
    assert {name for name in results["classes"] if verdicts(results, name)["B-3.6.2.2"] == "declared"} == declared


def test_a_file_for_another_class_is_noted(evidence_file):
    path = evidence_file(BOTH_SIDES, **{"class": "FAST D"})
    results = judge("--class=GAEC D", "--clause=B-3.6.2.2", "--evidence", path)
    assert results["notes"] == [f"{path} is evidence for FAST D, so it counts for nothing in this run."]


def test_a_file_gives_its_class_and_conditions(evidence_file):
    path = evidence_file(BOTH_SIDES, **{"class": "FAST CD/G1/0/H", "conditions": {"gras": "no", "type-5": None}})
    [result] = judge("--clause=B-3.6.2.1", "--evidence", path)["classes"].values()
    assert result["designation"] == "FAST CD/G1/0/H"
    assert [result["conditions"].get(name) for name in ("positioning", "gras", "type-5")] == [False, False, None]


def test_a_station_s_conditions_settle_nothing_for_a_receiver(evidence_file):
    path = evidence_file({"clause": "B-3.6.1", "document": "R"}, conditions={"positioning": "no"})
    results = judge("--class=FAST D", "--class=GAEC D", "--clause=B-3.6.2.1", "--evidence", path)
    assert [each["conditions"].get("positioning") for each in results["classes"].values()] == [False, None]


def test_a_bare_class_does_not_bring_gps_back(evidence_file):
    path = evidence_file(**{"class": "GAEC D"})
    results = judge("--class=GAEC D/G3", "--clause=B-3.6.2.2", "--evidence", path)
    assert results["classes"]["GAEC D"]["conditions"]["gps"] is False


def test_a_declaration_fills_a_gap_and_hides_no_failure(evidence_file):
    path = evidence_file(
        {"clause": "B-3.6.5.5.1.3", "document": "R"},
        {"clause": "B-3.6.8.2.1.1", "part": "gps", "document": "R", "figures": {"rms_over_curve": "0.9 ratio"}},
        **{"class": "GAEC D/G1"},
    )
    wrong = Reference({"k_multipliers": lambda reference_receivers: {"k_ffmd": 1.0, "k_md": 1.0}})
    arguments = ["--class=GAEC D/G1", "--evidence", path]
    assert verdicts(judge(*arguments, "--clause=B-3.6.5.5.1.3", given=[wrong]))["B-3.6.5.5.1.3"] == "fail"
    assert verdicts(judge(*arguments, "--clause=B-3.6.8.2.1.1", given=[Reference()]))["B-3.6.8.2.1.1"] == "declared"


@pytest.mark.parametrize(("edition", "verdict"), [("baseline-2010", "declared"), ("eig-limit", "partial")])
def test_one_file_serves_two_editions(edition, verdict, evidence_file):
    monitor = {"threshold_mm_km": 100, "sigma_mm_km": 10, "latency_s": 1, "prior": 1e-4, "distance_m": 4000}
    path = evidence_file(
        {"clause": "B-3.6.7.1.4.1", "document": "R", "figures": {"threshold_distance": "4000 m"}},
        {"clause": "B-3.6.7.3.4", "document": "R", "gradient_monitor": monitor},
        {"clause": "B-3.6.7.3.4", "part": "e-ig", "document": "R", "figures": {"e_ig": "2 m"}},
    )
    results = judge("--class=FAST D", "--clause=B-3.6.7.3.4", "--evidence", path, "--edition", edition)
    assert verdicts(results)["B-3.6.7.3.4"] == verdict
    assert any(f"are not about {edition}" in note for note in results["notes"])


def test_a_claim_on_a_draft_is_known_only_beside_that_draft(evidence_file, tmp_path):
    draft = tmp_path / "draft.yaml"
    added = {"id": "X-1", "title": "T", "statement": "S", "level": "shall", "applies_to": ["FAST D"]}
    draft.write_text(json.dumps({"amends": "baseline-2010", "add": [added | {"verification": ["analysis"]}]}))
    options = parse_run_options(
        ["--clause=B-3.6.2.1", "--evidence", str(evidence_file({"clause": "X-1", "document": "R"}))]
    )
    with pytest.raises(InputError, match="no clause 'X-1'"):
        run_suite(options)
    options.other_editions = [str(draft)]
    assert "X-1" in run_suite(options)["notes"][0]


def test_written_evidence_is_read_back(tmp_path):
    written = claim(RISK, document="Étude: 1e-9 # 2", figures={"integrity_risk": (1e-07, "per approach")}, note="no")
    (tmp_path / "e.yaml").write_text(evidence_text([written], name="X", classes=["FAST D"]), encoding="utf-8")
    [read] = load_evidence(tmp_path / "e.yaml").claims
    assert (read.document, read.note) == ("Étude: 1e-9 # 2", "no")
    assert read.figures == {"integrity_risk": Figure(1e-7, "per approach")}
