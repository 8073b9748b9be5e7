"""Estimate the availability of a service, and write it as evidence."""

import json
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from dataclasses import fields
from functools import partial
from pathlib import Path
from typing import Any

from conformance.core.printable import printable
from conformance.reporting.terminal import progress_bar
from conformance.studies.availability.map_report import map_json, map_report
from conformance.studies.availability.results import results_json, run_study
from conformance.studies.availability.study_file import DEFAULT_TARGET, Overrides, Request, read_request
from conformance.studies.availability.study_report import study_report
from conformance.studies.report import Report, report_text, write_report
from gbas_ref.analysis.availability import SWEEPS
from gbas_ref.analysis.maps import availability_map
from gbas_ref.errors import InputError

_FOLDER = Path("reports/runs/availability")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("study", nargs="?", type=Path, metavar="STUDY", help="a study file; the options override it")
    add("--latitude", type=_between(-90, 90), metavar="DEG", help="the reference point's latitude, north positive")
    add("--longitude", type=_between(-180, 360), metavar="DEG", help="its longitude, east positive")
    add("--eig", type=_between(0, 100), metavar="M", help="E_IG at every threshold (default: 2.75)")
    add("--almanac", type=Path, metavar="FILE", help="a YUMA or SEM almanac (default: the standard sky)")
    add("--recording", type=Path, metavar="FILE", help="take the station and its runways from this recording")
    add("--station", metavar="ID", help="the GBAS ID, where the recording has several")
    add(
        "--target",
        type=_between(0.01, 1),
        metavar="FRACTION",
        help=f"the availability needed (default: {DEFAULT_TARGET})",
    )
    add("--sweep", type=str.lower, choices=SWEEPS, help="find the largest E_IG or distance that meets the target")
    add("--json", action="store_true", help="print the results as JSON, and write files only with --out")
    add("--out", type=Path, metavar="DIR", help=f"the folder for the report and evidence (default: {_FOLDER})")
    parser.epilog = (
        "Without a study file, the method and the aircraft are those of D 7.5.13.1. The exit status is 0 whatever "
        "the availability: the verdict comes from `gbas run --evidence`."
    )


def main(options: Namespace) -> int:
    overrides = Overrides(**{field.name: getattr(options, field.name) for field in fields(Overrides)})
    request = read_request(options.study, overrides)
    try:
        as_json, as_report = _run(request)
    except InputError as error:
        raise InputError(error.cause, options.study) from None
    if options.json:
        print(json.dumps(as_json(), indent=2, allow_nan=False))
    if options.out or not options.json:
        report, folder = as_report(), options.out or _FOLDER
        if not options.json:
            print(report_text(report))
        write_report(report, folder)
        if not options.json:
            print(printable(f"\nThe assumptions and plots are in {folder / 'report.html'}, beside evidence.yaml."))
    return 0


def _run(request: Request) -> tuple[Callable[[], dict[str, Any]], Callable[[], Report]]:
    """The two views of the results. Each is made only if it is asked for."""
    if request.grid is None:
        outcomes = run_study(request)
        return partial(results_json, request, outcomes), partial(study_report, request, outcomes)
    with progress_bar("Studying sites") as progress:
        found = availability_map(request.study, request.runways, request.grid, progress)
    return partial(map_json, request, found), partial(map_report, request, found)


def _between(low: float, high: float) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not low <= (value := float(text.replace("−", "-"))) <= high:
            raise ArgumentTypeError(f"{text} is not between {low:g} and {high:g}")
        return value

    return number
