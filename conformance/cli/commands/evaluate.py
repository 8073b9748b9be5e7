"""Run the reference station and receiver on real RINEX measurements, and evaluate the site."""

import re
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from conformance.core.printable import printable
from conformance.core.yaml_file import load_yaml
from conformance.studies.site_report import caveats
from conformance.studies.site_report.folder import PAGE, check_inputs_are_safe, write_evaluation
from conformance.studies.site_report.summary import summarise, terminal_lines
from gbas_ref.analysis.evaluation.evaluation import evaluate_air, evaluate_ground, hear_recording
from gbas_ref.analysis.evaluation.truth import parse_position, read_truth
from gbas_ref.batch.reception import listen
from gbas_ref.errors import InputError
from gbas_ref.gnss.navigation import read_navigation
from gbas_ref.gnss.observations import read_observations
from gbas_ref.vdb.blocks import decode_message, encode_message
from gbas_ref.vdb.json_form import message_from_json
from gbas_ref.vdb.messages import FasDataSet, Type4

_MOST_REFERENCES = 4


def add_arguments(parser: ArgumentParser) -> None:
    # Before Python 3.14, argparse takes "-3978242.4,3382841.1,3649902.7" for an option, and has no public way round it.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    add = parser.add_argument
    several: dict[str, Any] = {"action": "extend", "nargs": "+", "default": []}
    add("--reference", type=Path, metavar="RINEX", help="observations of one to four reference receivers", **several)
    add("--reference-position", metavar="X,Y,Z", help="each one's antenna, in the same order (ECEF metres)", **several)
    add("--recording", type=Path, metavar="FILE", help="a real station's broadcast, in place of reference receivers")
    add("--station", metavar="GBAS_ID", help="the station to use, where the recording holds several")
    add("--rover", type=Path, metavar="RINEX", help="observations of a static or moving receiver")
    add("--navigation", type=Path, metavar="RINEX", required=True, help="GPS navigation data", **several)
    add("--truth", metavar="X,Y,Z|FILE", help="the rover's antenna: a point, or a CSV or RTKLIB trajectory")
    add("--approach", metavar="FILE|ID", help="a Type 4 message as YAML, or a reference path ID in the recording")
    add("--gad", type=str.upper, choices=("A", "B", "C"), help="the accuracy designator that your station broadcasts")
    add("--aad", type=str.upper, choices=("A", "B"), default="A", help="the rover's accuracy designator (default A)")
    add("--out", type=Path, metavar="DIR", required=True, help="the folder for the results")
    parser.epilog = (
        "Exit status: 0 if all went well; 1 if an epoch is misleading, or none has a position; 2 for bad input."
    )


def main(options: Namespace) -> int:
    _check_usage(options)
    positions_m = [parse_position(each) for each in options.reference_position]
    truth = None if options.truth is None else read_truth(options.truth)
    approach = _approach(options)
    navigation = read_navigation(options.navigation)
    ground, air, notes = None, None, list[str]()
    if options.reference:
        receivers = list(zip(options.reference, positions_m, strict=True))
        fas = approach if isinstance(approach, FasDataSet) else None
        ground = evaluate_ground(receivers, navigation, fas, options.gad)
        notes += caveats.ground_notes(ground, navigation)
    if options.rover:
        rover = read_observations(options.rover)
        heard, damaged = (listen(ground.bursts), 0) if ground else hear_recording(options.recording, options.station)
        air = evaluate_air(rover, heard, navigation, truth, approach, options.aad)
        notes += [f"{damaged} lines of the recording cannot be read, and count as lost."] if damaged else []
        notes += caveats.air_notes(air)
    summary = summarise(ground, air, notes)
    write_evaluation(options.out, ground, air, summary, options.command_line)
    print(printable("\n".join([*terminal_lines(summary), f"\nThe report is {options.out / PAGE}."])))
    nothing_compared = truth is not None and not summary["compared_epochs"]
    return 1 if summary["misleading_epochs"] or summary["solved_epochs"] == 0 or nothing_compared else 0


def _check_usage(options: Namespace) -> None:
    references, positions = len(options.reference), len(options.reference_position)
    if bool(references) == bool(options.recording):
        raise InputError("give either --reference files or a --recording")
    if references > _MOST_REFERENCES:
        raise InputError(f"{references} reference receivers: there must be 1 to {_MOST_REFERENCES}")
    if references != positions:
        raise InputError(f"each --reference needs its --reference-position: there are {references} and {positions}")
    if not options.rover and (options.recording or options.truth):
        raise InputError("--recording and --truth need a --rover")
    if options.gad and references < 2:
        raise InputError("--gad is judged from B values, which need two or more --reference files")
    if options.station and not options.recording:
        raise InputError("--station chooses a station in a --recording")
    named = (*options.reference, *options.navigation, options.recording, options.rover, options.truth, options.approach)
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
