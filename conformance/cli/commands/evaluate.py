"""Evaluate a site from RINEX measurements, with the batch twin of the reference station and receiver."""

import re
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from conformance.core.printable import printable
from conformance.core.yaml_file import load_yaml
from conformance.studies.site_report import caveats
from conformance.studies.site_report.choices import Choices, read_choices
from conformance.studies.site_report.folder import PAGE, check_inputs_are_safe, write_evaluation
from conformance.studies.site_report.summary import summarise, terminal_lines
from gbas_ref.analysis.evaluation.evaluation import Air, Ground, evaluate_air, evaluate_ground, hear_recording
from gbas_ref.analysis.evaluation.truth import parse_position, read_truth
from gbas_ref.batch.reception import listen
from gbas_ref.batch.station import station_settings
from gbas_ref.errors import InputError
from gbas_ref.gnss.navigation import read_navigation
from gbas_ref.vdb.blocks import decode_message, encode_message
from gbas_ref.vdb.json_form import message_from_json
from gbas_ref.vdb.messages import FasDataSet, Type4

_MOST_REFERENCES = 4


def add_arguments(parser: ArgumentParser) -> None:
    # Before Python 3.14, argparse takes "-3978242.4,3382841.1,3649902.7" for an option, and has no public way round it.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    add = parser.add_argument
    several: dict[str, Any] = {"action": "extend", "nargs": "+", "default": []}
    pieces = "one to four reference receivers; a receiver's hourly or daily pieces follow one --reference"
    add("--reference", type=Path, metavar="RINEX", help=pieces, action="append", nargs="+", default=[])
    add(
        "--reference-position",
        metavar="X,Y,Z",
        help="the antenna of each --reference, in the same order (ECEF metres)",
        **several,
    )
    add("--recording", type=Path, metavar="FILE", help="a real station's broadcast, in place of reference receivers")
    add("--station", metavar="GBAS_ID", help="the GBAS ID to name in the evidence, or to take from the recording")
    add("--rover", type=Path, metavar="RINEX", help="a static or moving receiver, whole or in pieces", **several)
    add("--navigation", type=Path, metavar="RINEX", required=True, help="navigation files for the same time", **several)
    add("--truth", metavar="X,Y,Z|FILE", help="the rover's antenna: a point, or a CSV or RTKLIB trajectory")
    add("--approach", metavar="FILE|ID", help="a Type 4 message as YAML, or a reference path ID in the recording")
    add("--gad", type=str.upper, choices=("A", "B", "C"), help="the accuracy designator that your station broadcasts")
    add("--aad", type=str.upper, choices=("A", "B"), default="A", help="the rover's accuracy designator (default A)")
    add("--systems", default="GPS", metavar="GPS,GLONASS,SBAS", help="the constellations to use (default GPS)")
    add("--service", type=str.upper, choices=("C", "D"), default="C", help="the GAST to evaluate (default C)")
    add("--mask", type=float, default=5.0, metavar="DEG", help="the elevation mask (default 5)")
    add("--settling", type=float, default=0.0, metavar="S", help="use no satellite until it is smoothed for so long")
    add("--from", dest="start", metavar="TIME", help="the first time to use: UTC, unless it ends with GPS")
    add("--to", dest="end", metavar="TIME", help="the last time to use")
    add("--exclude", metavar="SATELLITE", help="satellites to leave out, such as G07 or R12", **several)
    add("--settings", type=Path, metavar="FILE", help="the station's parameters and the monitors' thresholds, as YAML")
    add("--out", type=Path, metavar="DIR", required=True, help="the folder for the results")
    parser.epilog = (
        "Exit status: 0 if all went well; 1 if an epoch is misleading, none has a position, or the recorded "
        "corrections are beyond their GAD or σ_pr_gnd; 2 for bad input."
    )


def main(options: Namespace) -> int:
    receivers = _receivers(options)
    _check_usage(options, receivers)
    choices = read_choices(options)
    ground, air, notes = _evaluate(options, receivers, choices)
    summary = summarise(ground, air, choices, [*caveats.choice_notes(choices, ground, air), *notes])
    write_evaluation(options.out, ground, air, choices, summary, options.command_line)
    print(printable("\n".join([*terminal_lines(summary), f"\nThe report is {options.out / PAGE}."])))
    nothing_compared = options.truth is not None and not summary["compared_epochs"]
    measured = summary["corrections"]
    false_corrections = measured and (measured["beyond_gad"] or measured["beyond_sigma_pr_gnd"])
    return int(any([summary["misleading_epochs"], summary["solved_epochs"] == 0, nothing_compared, false_corrections]))


def _evaluate(
    options: Namespace, receivers: list[list[Path]], choices: Choices
) -> tuple[Ground | None, Air | None, list[str]]:
    positions_m = [parse_position(each) for each in options.reference_position]
    truth = None if options.truth is None else read_truth(options.truth)
    approach = _approach(options)
    navigation = read_navigation(options.navigation, choices.receiver.systems)
    ground, air, notes = None, None, list[str]()
    if receivers:
        fas = approach if isinstance(approach, FasDataSet) else None
        settings = station_settings(positions_m, fas, options.service == "D", **choices.station)
        ground = evaluate_ground(receivers, navigation, settings, choices.selection, options.gad, not options.rover)
        navigation = ground.navigation
        notes += caveats.ground_notes(ground)
    if options.rover:
        heard, damaged = (listen(ground.bursts), 0) if ground else hear_recording(options.recording, options.station)
        rover = choices.selection.read(options.rover, navigation)
        air = evaluate_air(rover, heard, navigation, choices.receiver, truth, approach, measure_corrections=not ground)
        notes += [f"{damaged} lines of the recording cannot be read, and count as lost."] if damaged else []
        notes += caveats.air_notes(air)
        if not ground and not air.broadcast_errors:
            notes.append(
                "The corrections are not measured: that needs a surveyed --truth X,Y,Z and over 200 s of tracking."
            )
    return ground, air, notes


def _receivers(options: Namespace) -> list[list[Path]]:
    """Each one's files. There is a position for each `--reference`, or else for each file."""
    groups: list[list[Path]] = options.reference
    return groups if len(groups) == len(options.reference_position) else [[each] for group in groups for each in group]


def _check_usage(options: Namespace, receivers: list[list[Path]]) -> None:
    references, positions = len(receivers), len(options.reference_position)
    if bool(references) == bool(options.recording):
        raise InputError("give either --reference files or a --recording")
    if references != positions:
        raise InputError(f"each --reference needs its --reference-position: there are {references} and {positions}")
    if references > _MOST_REFERENCES:
        raise InputError(f"{references} reference receivers: there must be 1 to {_MOST_REFERENCES}")
    if not options.rover and (options.recording or options.truth):
        raise InputError("--recording and --truth need a --rover")
    if options.gad and references < 2:
        raise InputError("--gad is judged from B values, which need two or more --reference files")
    named = [each for group in (*receivers, options.navigation, options.rover) for each in group]
    named += [options.recording, options.truth, options.approach, options.settings]
    check_inputs_are_safe(options.out, [Path(each) for each in named if each])


def _approach(options: Namespace) -> FasDataSet | str | None:
    """From a file, the approach is taken as it would be broadcast: rounded to its fields."""
    text: str | None = options.approach
    if text is None or (options.recording and re.fullmatch(r"\w{3,4}", text) and not Path(text).is_file()):
        return text
    file = load_yaml(Path(text))
    try:
        messages = [message_from_json(each) for each in (file.data if isinstance(file.data, list) else [file.data])]
        decoded = [decode_message(encode_message(each)) for each in messages]
    except InputError as error:
        raise file.error(error.cause) from None
    found = {each for message in decoded if isinstance(message, Type4) for each in message.data_sets}
    if len(found) != 1 or not isinstance(fas := found.pop(), FasDataSet) or fas.mismatched_fas_crc_hex:
        raise file.error("should hold a Type 4 message with exactly one FAS data set, whose CRC is right")
    return fas
