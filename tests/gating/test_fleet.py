import json
from pathlib import Path

import pytest

from tests.support import ROOT

CONTINUITY = "B-3.6.7.1.3.1"
TIGHTER = f"change: {{{CONTINUITY}: {{parameters.continuity_risk: 4e-6}}}}"
NEW_CLAUSE = """add:
  - {id: B-3.6.7.1.3.3, title: Restart, statement: Soon., level: shall, applies_to: [FAST C],
     verification: [measurement], parameters: {restart_time: {at_most: 60, unit: s}}}
"""


@pytest.fixture
def one_clause(tmp_path):
    """Records by which one claim makes a station conform."""
    (folder := tmp_path / "records").mkdir()
    (folder / "all.yaml").write_text(
        f"- {{id: {CONTINUITY}, title: Continuity, statement: Rarely., level: shall, applies_to: [FAST C],\n"
        "   verification: [analysis], parameters: {continuity_risk: {at_most: 8e-6, unit: per 15 s}}}"
    )
    (fleet := tmp_path / "fleet").mkdir()
    for name, risk in (("north", "3e-6"), ("south", "5e-6")):
        claim = f"{{clause: {CONTINUITY}, document: Report 7, figures: {{continuity_risk: {risk} per 15 s}}}}"
        (fleet / f"{name}.yaml").write_text(f"class: FAST C\nclaims: [{claim}]")
    (fleet / "fleet.yaml").write_text(
        "equipment:\n- {name: North Field, evidence: north.yaml}\n- {name: South, evidence: [south.yaml]}"
    )
    return ["--requirements", folder, "--out", "out", "--to", "draft.yaml"], fleet


def test_the_summary_opens_with_who_of_a_fleet_stops_conforming(gbas, one_clause):
    options, fleet = one_clause
    Path("draft.yaml").write_text(TIGHTER)
    finished = gbas("gate", *options, "--fleet", fleet / "fleet.yaml")
    assert finished.status == 1
    assert [" ".join(line.split()) for line in finished.out.splitlines()[:3]] == [
        "South as FAST C stops conforming under draft.",
        "North Field as FAST C conforms → conforms",
        "South as FAST C conforms → fails",
    ]
    assert f"{CONTINUITY}: it newly fails for South as FAST C\n" in finished.out
    assert "| South as FAST C | conforms | fails |" in Path("out/gate.md").read_text(encoding="utf-8")
    assert json.loads(Path("out/to/north-field/results.json").read_text())["classes"]["FAST C"]["verdict"] == "conforms"


@pytest.mark.parametrize(("more", "status"), [((), 0), (("--require-complete",), 1)])
def test_becoming_incomplete_stops_the_gate_on_request(more, status, gbas, one_clause):
    options, fleet = one_clause
    Path("draft.yaml").write_text(NEW_CLAUSE)
    finished = gbas("gate", *options, "--evidence", fleet / "north.yaml", *more)
    assert finished.status == status
    assert "FAST C  conforms → incomplete" in finished.out.splitlines()[1]
    assert ("FAST C becomes incomplete" in finished.out) == bool(status)


@pytest.mark.parametrize(
    ("entries", "said"),
    [
        ("- {name: A, evidense: a.yaml}", "fleet.yaml:2: 'evidense' is no key of a piece of equipment"),
        ("- {name: A, class: FAST C}", "fleet.yaml:2: A has no adapter"),
        ("- {name: A, recording-loss: 0.1}", "fleet.yaml:2: A has no adapter"),
        ("- {name: A, recording: a.csv, recording-delay: soon}", "fleet.yaml:2: recording-delay: invalid float"),
        ("- {name: A b, evidence: a.yaml}\n- {name: a/B, evidence: b.yaml}", "fleet.yaml:3: the names 'A b' and"),
        ("- {name: .., evidence: a.yaml}", "needs a letter or a digit"),
        ("- {name: A, evidence: absent.yaml}", "A: absent.yaml"),
    ],
)
def test_a_bad_fleet_is_refused_with_its_place(entries, said, gbas):
    Path("fleet.yaml").write_text(f"equipment:\n{entries}")
    finished = gbas("gate", "--to", "eig-limit", "--fleet", "fleet.yaml")
    assert finished.status == 2
    assert said in finished.err


def test_a_subject_beside_a_fleet_is_refused(gbas):
    Path("fleet.yaml").write_text("equipment: [{name: A, evidence: a.yaml}]")
    recording = ROOT / "examples/recording.csv"
    finished = gbas("gate", "--to", "eig-limit", "--fleet", "fleet.yaml", "--recording", recording)
    assert (finished.status, "with --fleet" in finished.err) == (2, True)


def test_strict_holds_for_a_whole_fleet_and_a_blank_option_is_not_given(gbas, one_clause):
    options, fleet = one_clause
    Path("draft.yaml").write_text(TIGHTER)
    (fleet / "fleet.yaml").write_text("equipment:\n- name: North\n  evidence: north.yaml\n  recording:\n")
    finished = gbas("gate", *options, "--strict", "--fleet", fleet / "fleet.yaml")
    assert (finished.status, "North: --strict needs the station to be identified" in finished.out) == (1, True)
