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
from conformance.subjects.placeholders import is_placeholder
from conformance.subjects.reference import Reference
from gbas_ref.errors import InputError
from tests.evidence.station import EXAMPLES, IDENTITY, RECORDING, both_approaches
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
