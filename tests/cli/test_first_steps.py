"""What a newcomer meets tells them what happened, and what to do next."""

from pathlib import Path
from types import SimpleNamespace

import pytest

from conformance.running.options import parse_run_options
from conformance.suite.receiver_scenarios.checks import alert
from tests.support import ROOT

K = "B-3.6.5.5.1.3"


@pytest.mark.parametrize("command", ["mine.py", "./mine.py"])
def test_a_script_named_alone_gets_its_remedy_and_no_list_of_classes(command, gbas):
    Path("mine.py").write_text("")
    finished = gbas("run", "--adapter", command, "--clause", K)
    assert finished.status == 1
    assert "name its interpreter" in finished.out
    assert "incomplete" not in finished.out


def test_classes_without_a_selected_clause_share_a_line_and_the_report_is_named(gbas):
    out = gbas("run", "--class=FAST C", "--class=FAST D", "--class=GAEC C", "--clause", K, "--out", "out").out
    assert "No selected clause applies to FAST C, FAST D." in out
    assert out.count("incomplete") == 1
    assert str(Path("out/report.html")) in out


def test_a_clause_that_fails_through_another_says_so(gbas):
    claim = "{clause: 3.7.2.4.1, part: continuity, document: SC-9, figures: {continuity_risk: 9e-6 per 15 s}}"
    Path("mine.yaml").write_text(f"format: 1\nname: Mine\nclass: FAST C\nclaims: [{claim}]\n")
    assert "3.7.3.5.1 follows from 3.7.2.4.1" in gbas("run", "--evidence", "mine.yaml", "--clause", "3.7.3.5.1").out


def test_the_first_template_for_an_approval_is_no_failure(gbas):
    assert gbas("evidence", "--class", "FAST C", "--strict", "--out", "first.yaml").status == 0
    assert gbas("evidence", "--class", "FAST C", "--strict", "--adapter", "./no-such-program").status == 1


def test_a_finding_says_in_words_that_no_service_type_is_active():
    seen = SimpleNamespace(report={"alerts": []}, service_type=None)
    assert alert(seen, None) == "there is no alert while no service type is active"


@pytest.mark.parametrize("option", ["--adapter", "--answers", "--station"])
def test_a_second_subject_replaces_the_first_with_a_warning(option, capsys):
    assert str(getattr(parse_run_options([option, "one", option, "other"]), option[2:])) == "other"
    assert "'one' is not judged" in capsys.readouterr().err


def test_a_second_folder_of_trials_is_refused(capsys):
    option = "--trials"
    parse_run_options([option, "one", option, "one"])
    with pytest.raises(SystemExit, match="2"):
        parse_run_options([option, "one", option, "other"])
    assert "judge 'one' and 'other' in separate runs" in capsys.readouterr().err


def test_inputs_for_the_other_kind_of_equipment_are_reported(gbas):
    Path("short.csv").write_text("\n".join((ROOT / "examples/recording.csv").read_text().splitlines()[:20]))
    gbas("export", "trials", "flights", "--class=GAEC C", "--condition=positioning=no", "--clause=B-3.6.8.3.4.1")
    both = ["run", "--recording=short.csv", "--trials=flights", "--clause", K]
    receiver, station = gbas(*both, "--class=GAEC C").out, gbas(*both, "--class=FAST D").out
    assert ("no FAST class" in receiver, "trials for GAEC C count for nothing" in receiver) == (True, False)
    assert ("no FAST class" in station, "trials for GAEC C count for nothing" in station) == (False, True)
