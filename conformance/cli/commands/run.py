"""Judge code, trial logs, recordings or evidence against every clause of a class."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from conformance.catalogue.loading import load_catalogue
from conformance.core.output import check_folder
from conformance.core.printable import printable
from conformance.gating.expectations import Expectations, add_expectation_options
from conformance.reporting.folder import write_output
from conformance.reporting.summary import Line, summary_lines
from conformance.reporting.terminal import progress_bar, show
from conformance.running.execution import run_suite
from conformance.running.options import add_run_options

_WHOLE_RUN_FOLDER = Path("reports/runs/latest")
# Rerunning one failed case should not replace the results that reported it.
_RERUN_FOLDER = Path("reports/runs/rerun")


def add_arguments(parser: ArgumentParser) -> None:
    add_run_options(parser.add_argument)
    add_expectation_options(parser.add_argument)
    parser.add_argument("-v", "--verbose", action="store_true", help="list every clause and every failed case")
    parser.epilog = (
        "With no adapter, answers, trials, recording or evidence, the project's own reference is judged. "
        f"Results go to {_WHOLE_RUN_FOLDER} unless --out is given. "
        'Exit status: 0 if something was checked and no "shall" failed; 1 if one failed or met an error, '
        "nothing could be checked, or there is a regression or a stale known failure; 2 for bad usage or input."
    )


def main(options: Namespace) -> int:
    options.catalogue = catalogue = load_catalogue(options.edition, options.requirements)
    expectations = Expectations(options, catalogue)
    folder = options.out or (_RERUN_FOLDER if options.cases else _WHOLE_RUN_FOLDER)
    check_folder(folder, ["results.json", "report.html", "junit.xml"], "run")
    with progress_bar() as progress:
        results = run_suite(options, progress=progress)
    results["command"] = options.command_line
    decision = expectations.decide(results)
    try:
        write_output(decision.noted_in(results), folder)
    finally:
        show([*summary_lines(results, options.verbose or bool(options.cases)), *decision.summary])
    show([Line(printable(f"\nThe verdict on each clause is in {folder / 'report.html'}."))])
    return decision.status
