"""Show what an amendment changes, and who stops conforming under it."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from conformance.catalogue.catalogue import BASELINE
from conformance.catalogue.loading import EDITION_HELP
from conformance.core.output import check_folder, write_files
from conformance.core.printable import printable
from conformance.gating.fleet import folder_name
from conformance.gating.gate import compare_editions
from conformance.gating.summary import markdown, terminal_lines
from conformance.reporting.summary import Line
from conformance.reporting.terminal import progress_bar, show
from conformance.running.options import add_subject_options


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--from", dest="old", default=BASELINE, metavar="EDITION", help=EDITION_HELP)
    parser.add_argument("--to", dest="new", required=True, metavar="EDITION", help="the edition to move to")
    add_subject_options(parser.add_argument)
    parser.add_argument("--fleet", type=Path, metavar="FILE", help="a YAML list of several pieces of equipment to gate")
    parser.add_argument(
        "--require-complete", action="store_true", help="exit with 1 too if a class that conformed becomes incomplete"
    )
    parser.add_argument(
        "--out",
        type=Path,
        default=Path("reports/runs/gate"),
        metavar="DIR",
        help="the folder for gate.md and both runs' results (default %(default)s)",
    )
    parser.set_defaults(clauses=None, cases=None)
    parser.epilog = (
        'Exit status: 1 if a "shall" newly fails, a new or changed record has no check, or the subject could not be '
        "judged; 2 for bad usage or input; otherwise 0."
    )


def main(options: Namespace) -> int:
    check_folder(options.out, ["gate.md", "from/results.json", "to/results.json"], "gate")
    with progress_bar() as progress:
        comparison = compare_editions(options, options.old, options.new, progress)
    files = {"gate.md": markdown(comparison)}
    for name, runs in comparison.runs.items():
        for side, results in zip(("from", "to"), runs, strict=True):
            results["command"] = options.command_line
            place = f"{side}/{folder_name(name)}" if name else side
            files[f"{place}/results.json"] = json.dumps(results, indent=1, allow_nan=False) + "\n"
    try:
        write_files(options.out, files, owner="gate")
    finally:
        show(terminal_lines(comparison))
    show([Line(printable(f"\nThis summary is in {options.out / 'gate.md'}."))])
    return 0 if comparison.passes else 1
