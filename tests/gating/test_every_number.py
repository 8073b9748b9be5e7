"""Each number of the catalogue moves a verdict of its own clause, or is marked as descriptive."""

import contextlib
import json
from dataclasses import dataclass

import pytest

from conformance.catalogue.loading import load_catalogue
from conformance.catalogue.parameters import (
    dotted,
    is_descriptive,
    is_marked_by,
    is_number,
    single_values,
    value_at,
    with_values,
)
from conformance.catalogue.records import is_within
from conformance.core.yaml_file import load_yaml
from conformance.gating.checks import is_compared_with_evidence
from conformance.gating.probing import Probe, Subject
from conformance.running.options import parse_run_options
from conformance.running.run import Run
from conformance.subjects.reference import Reference
from conformance.suite.b_3_6_4_data_content.test_b_3_6_4_data_content import _PLACEMENTS as OF_BLOCKS
from conformance.suite.b_3_6_6_message_tables.test_b_3_6_6_message_tables import _PLACEMENTS as OF_TYPES
from conformance.suite.builders.field_cases import extreme_vectors
from conformance.suite.builders.table_rows import Placement
from conformance.suite.oracles.bursts import BurstCoder
from gbas_ref.recordings.plain import csv_text
from tests.faults.ground import configured
from tests.gating.number_subjects import STATIONS, special_subjects
from tests.iq.support import SIGNAL_CLAUSES, Broadcast
from tests.recordings.broadcast import fast_d
from tests.support import ROOT, judge

BASELINE, AMENDED = load_catalogue(), load_catalogue("eig-exception")
RECORDS = [(BASELINE, each) for each in BASELINE]
RECORDS += [(AMENDED, each) for each in AMENDED if each.document.data != BASELINE[each.id].document.data]
EVIDENCE = ROOT / "examples/evidence"
# These define one Reed-Solomon code together, so another value for one of them is refused.
CHECKED_AGAINST_EACH_OTHER = ("B-3.6.3.3.5.1", "B-3.6.3.3.5.2", "B-3.6.3.3.5.4")


def numbers(record):
    return [path for path in single_values(record) if is_number(value_at(record, path))]


def to_probe(record):
    return [
        each
        for each in numbers(record)
        if not (is_descriptive(record, each) or is_compared_with_evidence(record, each))
    ]


def cases(wanted):
    return [pytest.param(*each, id=f"{each[1].id} in {each[0].edition}") for each in RECORDS if wanted(each[1])]


@pytest.fixture(scope="module")
def subjects_for(tmp_path_factory):
    folder = tmp_path_factory.mktemp("subjects")
    (folder / "station.csv").write_text(csv_text(fast_d(44).bursts()))
    signal = Broadcast(frames=2).save(folder)
    claims = {name: load_yaml(EVIDENCE / f"{name}.yaml").data for name in ("station", "receiver")}
    for table in EVIDENCE.glob("*.csv"):
        (folder / table.name).write_bytes(table.read_bytes())

    def recorded(name, broadcast):
        (path := folder / f"{name}.csv").write_text(csv_text(broadcast.bursts()))
        return Subject(
            parse_run_options([f"--class={broadcast.class_name}", f"--recording={path}", "--recording-delay=0"])
        )

    def subjects(record, path):
        yield from (
            recorded(f"{record.id}-{number}", each()) for number, each in enumerate(STATIONS.get(record.id, ()))
        )
        if path == "assumed_for_doubts":
            return
        yield from special_subjects(record.id, folder)
        for name, file in claims.items():
            if own := [each for each in file["claims"] if each["clause"] == record.id]:
                (path := folder / f"{name}.yaml").write_text(json.dumps({"class": file["class"], "claims": own}))
                yield Subject(parse_run_options([f"--evidence={path}"]))
        if record.id in SIGNAL_CLAUSES:
            yield Subject(parse_run_options(["--class=FAST C", f"--recording={signal}", "--iq-channel-mhz=113"]))
        recording = ["--class=FAST D", f"--recording={folder / 'station.csv'}", "--recording-delay=0"]
        by_test = Subject(parse_run_options(), [Reference()])
        both = [by_test, Subject(parse_run_options(recording))]
        yield from reversed(both) if is_within(record.id, "B-3.6.7") or "test" not in record.verification else both

    return subjects


@pytest.mark.parametrize(
    ("edition", "record"),
    cases(
        lambda each: each.id not in CHECKED_AGAINST_EACH_OTHER and any(path[0] != "tables" for path in to_probe(each))
    ),
)
def test_another_value_moves_a_verdict(edition, record, subjects_for, monkeypatch):
    if record.id == "B-3.6.7.2.6.4":
        configured(mask_deg=7)(monkeypatch)
    probes = {each: Probe(edition, record, list(subjects_for(record, each))) for each in ("assumed_for_doubts", "")}
    paths = [each for each in to_probe(record) if each[0] != "tables"]
    unread = [dotted(each) for each in paths if not probes.get(each[0], probes[""]).sees(each)]
    assert not unread, " ".join(unread)


@pytest.mark.parametrize("clause_id", CHECKED_AGAINST_EACH_OTHER)
def test_another_value_in_the_application_fec_is_refused_or_changes_it(clause_id):
    record, data = BASELINE[clause_id], "01" * 40
    for path in numbers(record):
        with contextlib.suppress(ValueError, LookupError, OverflowError, TypeError):
            changed = with_values(BASELINE, record, {path: value_at(record, path) - 1})
            assert BurstCoder(changed).application_fec(data) != BurstCoder(BASELINE).application_fec(data), path


@dataclass(frozen=True)
class OneRow(Placement):
    wanted: tuple = ()

    def rows(self, run):
        rows = list(Placement(self.table, self.sample, self.path, self.part).rows(run))
        table, index = self.wanted
        return [each for each in rows if each[0].table == table][index : index + 1]


def right_answers(edition, table, index):
    """For the cases of one row. Where these change, some encoder or decoder gets another verdict."""
    run = Run(edition, [], [])
    if table == "header":
        return Placement("header", "type-2").case(run, "", {}).message, next(
            Placement("header", "type-2").case(run, "", {}).vectors(run)
        ).expected
    tops = (OneRow(**vars(each), wanted=(table, index)) for each in (*OF_TYPES, *OF_BLOCKS.values()))
    top = next(each for each in tops if each.rows(run))
    vectors = [*top.case(run, "typical", {}).vectors(run), *extreme_vectors(top, run)]
    return [
        (each.name, each.params, each.expected, each.also_accepted, each.may_reject, each.doubt) for each in vectors
    ]


@pytest.mark.parametrize(("edition", "record"), cases(lambda each: "tables" in each.parameters))
def test_another_value_in_a_message_table_changes_the_right_answers(edition, record):
    usual, unread = {}, []
    for path in (each for each in to_probe(record) if each[0] == "tables"):
        row, value = path[1:3], value_at(record, path)
        usual[row] = usual.get(row) or right_answers(edition, *row)
        others = (
            [value + 8, value - 1] if path[3] in ("bits", "spare") else [value - 1, value * 2, value + 1, value // 2]
        )
        if all(_answers(with_values(edition, record, {path: each}), row) in (None, usual[row]) for each in others):
            unread.append(dotted(path))
    assert not unread, " ".join(unread)


def _answers(edition, row):
    try:
        return right_answers(edition, *row)
    except (LookupError, ValueError, ArithmeticError, TypeError):
        return None


@pytest.mark.parametrize("edition", [BASELINE, AMENDED], ids=lambda each: each.edition)
def test_a_claim_fails_just_beyond_each_limit_of_its_figures(edition, tmp_path):
    claims = {"FAST D": [], "GAEC D": []}
    for record in (each for other, each in RECORDS if other is edition):
        for part in record.parts.values():
            for name in (each for each in part.figures if is_compared_with_evidence(record, (each,))):
                limit = record.limits[name]
                beyond = limit.value + (abs(limit.value) / 100 or 1) * (
                    1 if limit.relation in ("below", "at_most") else -1
                )
                if not (beyond < 0 == limit.value):
                    claim = {"clause": record.id, "part": part.name, "document": "SC-1"}
                    side = "FAST D" if any(each.startswith("FAST") for each in part.scope.classes) else "GAEC D"
                    claims[side].append(claim | {"figures": {name: f"{beyond} {limit.unit}"}})
    for side, own in claims.items():
        (path := tmp_path / "claims.yaml").write_text(
            json.dumps({"class": [side[:-1] + each for each in "ABCD"], "claims": own})
        )
        results = judge(
            f"--evidence={path}",
            f"--edition={edition.edition}",
            *(f"--clause={each['clause']}" for each in own or [{"clause": "B-3.6.7.3.4"}]),
        )
        found = [case for case in results["cases"].values() if case["name"].startswith("claim-")]
        assert [case["message"] for case in found if case["outcome"] != "fail"] == []
        assert len(found) == len(own)


def test_each_mark_is_of_a_number_that_the_record_has():
    assert [
        (record.id, mark)
        for _, record in RECORDS
        for mark in record.descriptive
        if not any(is_marked_by(mark, path) for path in numbers(record))
    ] == []
