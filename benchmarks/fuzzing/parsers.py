"""Each parser, with the files that it starts from. Where that is quick enough, what is read is also used."""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from conformance.adapter import NotOffered, Rejected
from conformance.catalogue.catalogue import BASELINE
from conformance.catalogue.content import fingerprint
from conformance.catalogue.differences import changes_between
from conformance.catalogue.loading import load_catalogue
from conformance.cli.commands import budget, decode, encode, evaluate
from conformance.cli.message_table import message_table
from conformance.core.protocol import SubjectError
from conformance.core.yaml_file import load_yaml
from conformance.gating.fingerprints import departures, read_fingerprints
from conformance.gating.fleet import read_fleet
from conformance.gating.known_failures import read_known_failures
from conformance.reporting.run_report import run_report
from conformance.running.execution import run_suite
from conformance.running.options import open_run, parse_run_options
from conformance.running.results import read_results
from conformance.studies.availability.map_report import map_json
from conformance.studies.availability.results import results_json, run_study
from conformance.studies.availability.study_file import Overrides, read_request
from conformance.studies.report import report_text
from conformance.studies.site_report.choices import read_choices
from conformance.subjects.answers import Answers
from conformance.subjects.broadcast.iq_tuning import tuning_of
from fuzzing import seeds
from gbas_ref.analysis.almanacs import read_almanac
from gbas_ref.analysis.evaluation.truth import read_truth
from gbas_ref.analysis.ionosphere import search
from gbas_ref.analysis.maps import availability_map
from gbas_ref.batch.station import station_settings
from gbas_ref.files.hexadecimal import parse_hex
from gbas_ref.files.tables import read_table
from gbas_ref.files.text import read_text
from gbas_ref.files.times import format_utc, parse_time
from gbas_ref.gnss.navigation import read_navigation
from gbas_ref.gnss.observations import read_observations
from gbas_ref.gnss.positions import ecef_m
from gbas_ref.iq.captures import raw_capture
from gbas_ref.iq.file_names import with_name
from gbas_ref.iq.reading import read_captures
from gbas_ref.iq.sample_formats import sample_format
from gbas_ref.recordings.reading import read_bursts
from gbas_ref.vdb.blocks import decode_message
from gbas_ref.vdb.crc import message_crc


class Parser(NamedTuple):
    read: Callable[[Path], object]
    seeds: seeds.Seeds


def parsers(folder: Path) -> dict[str, Parser]:
    """`folder` gets the files that the seeds refer to."""
    seeds.prepare(folder)
    claims, tables, clauses = seeds.evidence(folder)
    examples, recordings = seeds.examples, seeds.recordings()

    def evidence(path: Path) -> None:
        _judged("--evidence", path.with_suffix(".yaml"), "--clause", clauses[path.stem])

    return {
        "yaml": Parser(load_yaml, examples("*.yaml", "budgets/*.yaml")),
        "hex": Parser(lambda path: parse_hex(read_text(path)), seeds.lines("AA4F53", "0xAA, 0x4f, 0x5", "aa:4f 53")),
        "times": Parser(lambda path: format_utc(parse_time(read_text(path)).gps_ns), seeds.lines(*seeds.TIMES)),
        "tables": Parser(_table, seeds.lines(*seeds.TABLES)),
        "workbooks": Parser(_table, seeds.workbooks()),
        "blocks": Parser(_block, seeds.blocks()),
        "decode": Parser(lambda path: decode.main(Namespace(data=[str(path)], json=True)), seeds.bursts()),
        "encode": Parser(_encode, seeds.messages()),
        **{f"recording-{form}": Parser(lambda path: list(read_bursts(path, id)), each) for form, each in recordings},
        "recording-survey": Parser(_survey, [seed for _, each in recordings for seed in each]),
        "sigmf": Parser(_survey, seeds.sigmf(folder)),
        "radio-files": Parser(_radio_file, seeds.radio_files()),
        "radio-names": Parser(_radio_name, seeds.lines(*seeds.RADIO_NAMES)),
        "evidence": Parser(evidence, claims),
        "evidence-tables": Parser(evidence, tables),
        "amendments": Parser(_amendment, examples("draft-*.yaml", "../requirements/amendments/*.yaml")),
        "records": Parser(_records, seeds.records(folder)),
        "fingerprints": Parser(lambda path: list(departures(read_fingerprints(path), {})), seeds.fingerprints()),
        "fleet": Parser(lambda path: read_fleet(path, parse_run_options()), examples("fleet.yaml")),
        "known-failures": Parser(lambda path: read_known_failures(path, load_catalogue()), examples("known-*.yaml")),
        "results": Parser(lambda path: run_report(read_results(path)), seeds.results()),
        "answers": Parser(_answers, seeds.answers()),
        "studies": Parser(_study, seeds.studies()),
        "budgets": Parser(_budget, [each for each in examples("budgets/*.yaml") if "ionosphere" not in each[0]]),
        "ionosphere": Parser(_ionosphere, examples("budgets/ionosphere*.yaml")),
        "almanacs": Parser(lambda path: read_almanac(path).orbits(1.4e9), seeds.almanacs()),
        "rinex-observations": Parser(read_observations, seeds.observations(folder)),
        "rinex-navigation": Parser(lambda path: read_navigation([path]), seeds.navigation(folder)),
        "evaluation-settings": Parser(_evaluation_settings, examples("evaluation-settings.yaml")),
        "trajectories": Parser(lambda path: read_truth(str(path)), seeds.trajectories(folder)),
        "station-trials": Parser(_trial, seeds.trial_files(folder, "FAST D", "B-3.6.7.3.1.3", "--settling", "10")),
        "receiver-logs": Parser(_trial, seeds.trial_files(folder, "GAEC C", "B-3.6.8.3.1.4", "--settling", "30")[1:2]),
        "vdb-trials": Parser(_trial, seeds.trial_files(folder, "GAEC C", "B-3.6.8.2.2.3", "--iq")),
    }


def _table(path: Path) -> list[float]:
    return [row.number(name) for row in read_table(path, ["a", "b"]) for name in "ab"]


def _block(path: Path) -> str:
    """With its length and CRC made right, or the damage would get no further."""
    content = path.read_bytes()[:251]
    covered = content[:5] + bytes([len(content) + 4]) + content[6:]
    return message_table(decode_message(covered + message_crc(covered)))


def _encode(path: Path) -> int:
    return encode.main(Namespace(file=path, bit_order="lsb", burst=None, stages=False))


def _survey(path: Path) -> None:
    with open_run(parse_run_options(["--recording", str(path)])) as run:
        run.sources[0].notes()


def _radio_file(path: Path) -> None:
    for capture in read_captures(path):
        list(capture.chunks())
        tuning_of(capture, None, None)


def _radio_name(path: Path) -> object:
    return with_name(raw_capture(path, sample_format("cu8")), read_text(path)[:255])


def _judged(*arguments: object) -> str:
    return json.dumps(run_suite(parse_run_options(list(map(str, arguments)))), allow_nan=False)


def _trial(path: Path) -> str:
    """The export's folder is named after its clause."""
    return _judged("--trials", path.parent, "--clause", path.parents[1].name)


def _amendment(path: Path) -> list[str]:
    return [fingerprint(each.record) for each in changes_between(load_catalogue(), load_catalogue(str(path)))]


def _records(path: Path) -> list[str]:
    return list(map(fingerprint, load_catalogue(directory=path.parent)))


def _answers(path: Path) -> None:
    answers = Answers(path)
    with suppress(NotOffered, Rejected, SubjectError):
        answers.call(*seeds.REQUEST)


def _study(path: Path) -> str:
    request = read_request(path, Overrides())
    if request.grid:
        corner = replace(request.grid, north_deg=request.grid.south_deg, step_deg=360)
        return json.dumps(map_json(request, availability_map(request.study, request.runways, corner)), allow_nan=False)
    return json.dumps(results_json(request, run_study(request)), allow_nan=False)


def _evaluation_settings(path: Path) -> object:
    parser = ArgumentParser()
    evaluate.add_arguments(parser)
    choices = read_choices(parser.parse_args(["--navigation", "none", "--out", "none", "--settings", str(path)]))
    return station_settings([ecef_m(45.0, 10.0, 100.0)], **choices.station)


def _budget(path: Path) -> str:
    return report_text(budget.report_of(path, BASELINE))


def _ionosphere(path: Path) -> str:
    """A whole search takes seconds, so each one stops at its first samples."""
    with patch.multiple(search, _SAMPLES_A_REGION=1, _ROUNDS=()):
        return _budget(path)
