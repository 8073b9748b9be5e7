"""Documents, waivers, --strict, and what the report gives an approver."""

import hashlib
from dataclasses import replace

import pytest

from conformance.core.findings import Doubt, Finding, Outcome
from conformance.reporting.approval import headline
from conformance.reporting.run_matrix import run_matrix
from conformance.reporting.run_report import run_report
from conformance.reporting.summary import summary_lines
from conformance.running.execution import plan_suite
from conformance.running.options import open_run, parse_run_options
from conformance.running.results import exit_status
from conformance.running.verdicts import build_results
from conformance.subjects.evidence.citations import cites
from conformance.subjects.placeholders import is_placeholder
from conformance.subjects.reference import Reference
from gbas_ref.errors import InputError
from gbas_ref.recordings.plain import csv_text
from tests.evidence.station import EXAMPLES, IDENTITY, RECORDING, both_approaches
from tests.recordings.broadcast import fast_d
from tests.support import ROOT, judge, python_command, verdicts

SURVEY = "B-3.6.7.2.3.3"
SURVEYED = {"figures": {"phase_centre_error": "2 cm"}}
REGISTER = [{"number": "R-1", "revision": "B", "date": "2026-01-05"}]
STRICT = {"options": ["--strict"], "equipment": IDENTITY, "documents": REGISTER}
WAIVER = {"clause": SURVEY, "scope": "antenna 2", "reason": "Frost heave", "authority": "CAA", "expiry": "2026-05-01"}
MAY_1 = 1777593600


def views(results):
    return ["\n".join(line.text for line in summary_lines(results)), run_matrix(results, "FAST D"), run_report(results)]


@pytest.mark.parametrize(
    "text",
    [
        *("To be determined", "to-be-confirmed", "T.B.D.", "Report TBD", "Safety case SC-1 (to be issued)", "nil"),
        *("not yet available", "In preparation", "[insert document]", "{{doc}}", "Doc XXX", "None yet", "Draft"),
        *("placeholder", "see above", "Pending approval", "not applicable", "à définir", "Reference here", "0"),
        *("TBD 2027", "Safety case (pending)", "Awaiting the supplier's report", "Pending supplier input", "???"),
        *("To be reviewed", "Under review", "Not started", "Expected Q3 2027", "Report will follow", "In work"),
        *("Not yet tested", "not performed", "To be measured", "ToBeDetermined", "No report available", "CHANGEME"),
        *("Under review by CAA", "Pending CAA review 2027", "unassigned", "open item", "not required", "待定"),
    ],
)
def test_a_placeholder(text):
    assert is_placeholder(text)


@pytest.mark.parametrize(
    "text",
    [
        "Report 1",
        "Faults to be monitored, FM-2",
        "Pending faults log PF-1",
        "Report TBC-102",
        "Test report",
        "Safety case SC-1, to be reviewed annually",
        "Expected loss of service, EL-2",
        "gbas budget todo.yaml",
        "報告書",
        "Items not tested, NT-4",
        "In service review SR-2",
    ],
)
def test_no_placeholder(text):
    assert not is_placeholder(text)


@pytest.mark.parametrize(
    ("document", "changes", "verdict"),
    [
        ("Survey R-1, section 4", {}, "declared"),
        ("r-1 rev. B", {}, "declared"),
        ("R-1 revision A", {}, "not-tested"),
        ("R-12", {}, "not-tested"),
        ("SR-1", {}, "not-tested"),
        ("R-1", {"documents": [REGISTER[0] | {"revision": "TBD"}]}, "not-tested"),
        ("R-1", {"documents": [REGISTER[0] | {"title": "To be written"}]}, "not-tested"),
        ("R-1", {"documents": [REGISTER[0] | {"title": "Pending"}]}, "not-tested"),
        ("R-1", {"documents": [REGISTER[0] | {"title": "Test evidence"}]}, "declared"),
        ("R-1", {"documents": [REGISTER[0] | {"date": "2999-01-01"}]}, "not-tested"),
        ("R-1", {"equipment": None}, "not-tested"),
    ],
)
def test_strict_counts_only_registered_documents_of_this_equipment(document, changes, verdict, verdict_on):
    claim = SURVEYED | {"document": document}
    assert verdict_on(SURVEY, claim, **STRICT | changes) == verdict
    assert verdict_on(SURVEY, claim, **STRICT | changes | {"options": ()}) == "declared"


def test_strict_hides_no_failure_behind_an_unregistered_document(verdict_on):
    assert verdict_on(SURVEY, {"document": "X-9", "figures": {"phase_centre_error": "1 m"}}, **STRICT) == "fail"


@pytest.mark.parametrize(
    ("clause", "claim"),
    [
        ("B-3.6.3.3.3", {}),
        ("B-3.6.7.2.1.1.5", {}),
        ("B-3.6.7.2.2.6", {}),
        ("B-3.6.7.1.4.1", {"figures": {"threshold_distance": "4 km"}}),
        ("B-3.6.7.1.2.1.2.1.1", {"figures": {"time_to_alert": "2 s"}}),
    ],
)
def test_strict_takes_no_declaration_in_place_of_a_test(clause, claim, verdict_on):
    assert (verdict_on(clause, claim), verdict_on(clause, claim, **STRICT)) == ("declared", "not-tested")


@pytest.mark.parametrize(("approach", "verdict"), [(None, "not-tested"), (["Z36A", "Z18A"], "declared")])
def test_strict_needs_a_claim_on_coverage_to_name_its_approaches(approach, verdict, verdict_on):
    equipment = IDENTITY | {"approaches": both_approaches()}
    assert verdict_on("3.7.3.5.3.1", {"approach": approach}, **STRICT | {"equipment": equipment}) == verdict


@pytest.mark.parametrize(("serial_number", "status"), [("0012", 0), ("TBD", 1), (None, 1)])
def test_strict_needs_the_equipment_identified(serial_number, status, results_of):
    results = results_of(SURVEY, SURVEYED, **STRICT | {"equipment": IDENTITY | {"serial_number": serial_number}})
    assert (exit_status(results), "serial_number" in "".join(results["problems"])) == (status, bool(status))


def test_a_registered_file_is_hashed(tmp_path, results_of):
    (tmp_path / "r.pdf").write_bytes(b"%PDF")
    sha256, entry = hashlib.sha256(b"%PDF").hexdigest(), REGISTER[0] | {"file": "r.pdf"}
    assert sha256 in run_report(results_of(SURVEY, documents=[entry | {"sha256": sha256.upper()}]))
    with pytest.raises(InputError, match="is not the registered file"):
        results_of(SURVEY, documents=[entry | {"sha256": "ab" * 32}])


@pytest.mark.parametrize(
    ("heading", "complaint"),
    [
        ({"documents": [*REGISTER, REGISTER[0] | {"revision": "C"}]}, "different revisions of R-1"),
        ({"documents": [REGISTER[0] | {"date": "05/01/2026"}]}, "year, month and day"),
        ({"documents": [REGISTER[0] | {"file": "absent.pdf"}]}, "cannot read"),
        ({"waivers": [WAIVER | {"authority": "TBD"}]}, "needs its authority"),
        ({"waivers": [WAIVER | {"expiry": "never"}]}, "year, month and day"),
        ({"waivers": [WAIVER | {"clause": "B-3.6.7"}]}, "is a section"),
    ],
)
def test_a_mistake_is_refused(heading, complaint, results_of):
    with pytest.raises(InputError, match=complaint):
        results_of(SURVEY, **heading)


@pytest.mark.parametrize(("days", "said"), [(0, "Waiver by CAA, until 2026-05-01"), (1, "Lapsed waiver by CAA")])
def test_a_waiver_stands_beside_a_failure(days, said, monkeypatch, results_of):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", str(MAY_1 + days * 86400))
    results = results_of(SURVEY, {"figures": {"phase_centre_error": "1 m"}}, waivers=[WAIVER])
    assert (verdicts(results)[SURVEY], exit_status(results)) == ("fail", 1)
    assert (", with 1 waiver (" in headline(results, "FAST D")) == (days == 0)
    assert all(said in view and "phase" in view for view in views(results))


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({"scope": "drift:A, drift:B"}, "declared"),
        ({"scope": "drift"}, "declared"),
        ({"scope": "drift:A"}, "partial"),
        ({"scope": "everything"}, "partial"),
        ({"scope": "drift", "expiry": "2026-04-30"}, "partial"),
        ({"scope": "drift", "clause": "B-3.6.1"}, "partial"),
    ],
)
def test_only_a_waiver_that_names_a_doubt_lifts_it(changes, verdict, monkeypatch, evidence_file):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", str(MAY_1))
    path = evidence_file({"clause": SURVEY, "document": "R-1"} | SURVEYED, waivers=[WAIVER | changes])
    doubts = [Doubt(f"drift:{each}", f"antenna {each} drifts") for each in "AB"]
    with open_run(parse_run_options(["--class=FAST D", f"--evidence={path}", f"--clause={SURVEY}"])) as run:
        cases = [replace(each, finding=Finding(Outcome.PASS, doubts=doubts)) for each in plan_suite(run)]
        results = build_results(run, cases)
    assert verdicts(results)[SURVEY] == verdict
    assert all("antenna A drifts" in view and "antenna B drifts" in view for view in views(results))


def test_the_headline_says_how_it_was_shown(results_of):
    on_paper = views(results_of(SURVEY, SURVEYED))
    assert all("on paper alone" in view and "0 by test and 1 by declaration" in view for view in on_paper)
    tested = results_of(SURVEY, SURVEYED, options=["--clause=B-3.6.3.3.3"], given=[Reference()])
    assert all("1 by test and 1 by declaration" in view and "on paper" not in view for view in views(tested))


def test_the_matrix_says_how_each_clause_was_shown(results_of):
    options = ["--clause=B-3.6.3.4.2", "--clause=B-3.6.7.2.1.3.2", "--recording", RECORDING]
    matrix = run_matrix(results_of(SURVEY, options=options, given=[Reference()]), "FAST D").replace("\\", "")
    rows = {line.split()[1]: line for line in matrix.splitlines() if line.startswith("| B-")}
    assert all(each in rows["B-3.6.3.4.2"] for each in ("Tested through", "encode_message", "the recording"))
    assert "Shown by the verdicts on B-3.6.7.4.1" in rows["B-3.6.7.2.1.3.2"]


def test_the_footer_of_each_page_keeps_the_user_s_text_as_text(results_of):
    page = run_report(results_of(SURVEY, equipment={"maker": '"; } </style>'}))
    assert (page.count("</style>"), page.count('"; } ')) == (page.count("<style>"), 0)


def test_the_example_station_conforms_for_approval(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", str(MAY_1))
    adapter = python_command(ROOT / "examples/station_adapter.py")
    results = judge("--strict", "--adapter", adapter, "--recording", RECORDING, "--evidence", EXAMPLES / "station.yaml")
    assert (exit_status(results, require_complete=True), results["doubts"]) == (0, [])
    page = run_report(results)
    inputs = (RECORDING, EXAMPLES / "station.yaml", ROOT / "examples/station_adapter.py")
    hashes = [hashlib.sha256(each.read_bytes()).hexdigest() for each in inputs]
    assert all(each in page for each in ("2026-05-01", "FN-400", "serial number 0012", *hashes, "Approved by"))


@pytest.mark.parametrize(
    "citation",
    [
        *("SC-1 Rev: A", "SC-1 revA", "SC-1 - rev A", "SC-1 (Safety case) rev A", "Rev A of SC-1", "SC-1 [rev A]"),
        *("SC-1, section 4.1, rev A", "SC-1 iss. 2", "SC-1 edition 2", "SC-1 v2", "SC-1 Rév. A", "SC-1 (A)", "SC-1/A"),
        *("SC-1 (draft)", "SC-1, superseded", "SC-1 draft rev C", "SC-1_revA.pdf", "SC-1-2", "SC-1.2", "SC-1_annex"),
    ],
)
def test_another_revision_or_document_is_not_the_registered_one(citation):
    assert not cites(citation, "SC-1", "C")


@pytest.mark.parametrize(
    ("citation", "revision"),
    [
        *[(each, "2") for each in ("SC-1 rev 02", "SC-1 v2.0", "issue 2 of SC-1", "SC-1 (ed. 2), page 7")],
        *[(each, "Rev: C") for each in ("SC-1/C", "SC‑1", "docs/SC-1.pdf", "SC-1_revC.pdf", "SC-1 (rev C)")],
        *[(each, "C") for each in ("SC-1 version control", "SC-1, issue log", "SC-1 and TR-2 rev A", "SC-1 review")],
        *[(each, "C") for each in ("SC-1 Draft procedures", "SC-1, test of software version 2.1", "SC-1, annex A")],
        ("SC-1 (draft)", "Draft 2"),
    ],
)
def test_an_untidy_citation_is_still_the_registered_one(citation, revision):
    assert cites(citation, "SC-1", revision)


@pytest.mark.parametrize(
    ("citation", "is_cited"), [("Report 4", True), ("XY-9, section 4", False), ("XY/4", False), ("XY-9 rev 4", False)]
)
def test_a_place_in_another_document_is_no_document_s_number(citation, is_cited):
    assert cites(citation, "4", "A") == is_cited


@pytest.mark.parametrize(
    ("named", "verdict"),
    [({"maker": "Acme"}, "not-tested"), ({"software_version": "1.10"}, "not-tested"), ({"model": "G1"}, "declared")],
)
def test_strict_takes_no_file_that_could_be_about_any_product(named, verdict, verdict_on):
    assert verdict_on(SURVEY, SURVEYED, **STRICT | {"equipment": named}) == verdict


@pytest.mark.parametrize(("named", "counts"), [(None, False), ({"gbas_id": "DEMO"}, True)])
def test_strict_takes_a_waiver_only_for_this_equipment(named, counts, evidence_file, results_of):
    waivers = evidence_file(name="waivers.yaml", waivers=[WAIVER], equipment=named)
    results = results_of(SURVEY, SURVEYED, **STRICT | {"options": ["--strict", "--evidence", waivers]})
    assert ("waivers" in results["classes"]["FAST D"]["clauses"][SURVEY]) == counts
    assert any("counts no waiver" in note for note in results["notes"]) != counts


@pytest.mark.parametrize(
    ("named", "status"),
    [({}, 1), ({"maker": "Acme"}, 1), ({"model": "G1"}, 1), ({"model": "g 1", "software_version": "v1.10"}, 0)],
)
def test_strict_needs_an_adapter_to_name_its_software(named, status, results_of):
    software = Reference()
    software.description = software.description | {"equipment": named}
    results = results_of(SURVEY, SURVEYED, given=[software], **STRICT)
    assert (exit_status(results), "whose software" in "".join(results["problems"])) == (status, bool(status))


@pytest.mark.parametrize("named", [{"model": "G11"}, {"model": "G1+"}, {"software_version": "v1.1"}])
def test_a_name_that_differs_in_more_than_its_spelling_is_refused(named, evidence_file, results_of):
    other = evidence_file(name="other.yaml", equipment=named)
    with pytest.raises(InputError, match="a run is about one station"):
        results_of(SURVEY, equipment=IDENTITY, options=["--evidence", other])


@pytest.mark.parametrize(
    ("stopped", "verdict"), [(range(60, 80), "declared"), (range(25, 80), "partial"), (range(80), "partial")]
)
def test_no_claim_shows_the_rates_of_a_station_that_mostly_sent_no_corrections(stopped, verdict, tmp_path, verdict_on):
    (path := tmp_path / "station.csv").write_text(csv_text(fast_d(80).omit(1, stopped).omit(11, stopped).bursts()))
    assert verdict_on("B-3.6.7.2.1.1.5", {}, options=["--recording", path]) == verdict


def test_the_station_sheet_does_not_give_a_stated_frequency_as_broadcast(results_of):
    results = results_of(SURVEY, equipment={"frequency_mhz": 113.05}, options=["--recording", RECORDING])
    assert "frequency" not in dict(results["station_sheet"]["station"])
    assert all(each in run_report(results) for each in ("113.050 MHz that the evidence states", "20613"))
