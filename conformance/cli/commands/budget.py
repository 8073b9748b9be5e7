"""Work out a risk, touchdown, siting, monitor or ionosphere budget, and write it as evidence."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from conformance.catalogue.catalogue import BASELINE
from conformance.catalogue.loading import EDITION_HELP, load_catalogue
from conformance.core.printable import printable
from conformance.core.yaml_file import load_yaml
from conformance.studies.budgets import landing, monitors, risk, siting
from conformance.studies.input_file import check, prepare, take_equipment
from conformance.studies.ionosphere_budget import budget_report as ionosphere
from conformance.studies.report import Report, report_text, write_report

_KINDS = {
    "risk": risk.report,
    "landing": landing.report,
    "siting": siting.report,
    "monitors": monitors.report,
    "ionosphere": ionosphere.report,
}
_FOLDER = Path("reports/runs/budget")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help=f"a budget in YAML, whose kind is one of {', '.join(_KINDS)}")
    add("--edition", default=BASELINE, metavar="NAME", help=f"whose limits apply: {EDITION_HELP}")
    add(
        "--out",
        type=Path,
        default=_FOLDER,
        metavar="DIR",
        help=f"the folder for the report and evidence (default: {_FOLDER})",
    )
    parser.epilog = "Exit status: 0 if the budget is within its limits; 1 if not; 2 for bad usage or input."


def report_of(path: Path, edition: str) -> Report:
    file = load_yaml(path)
    prepare(file)
    if (kind := file.data.get("kind")) not in list(_KINDS):
        raise file.error(f"the budget needs a `kind`, one of {', '.join(_KINDS)}", ["kind"])
    equipment = take_equipment(file)
    check(file, kind)
    report = _KINDS[kind](file, load_catalogue(edition), f"gbas budget {path.name}")
    return replace(report, equipment={**report.equipment, **equipment})


def main(options: Namespace) -> int:
    report = report_of(options.file, options.edition)
    print(report_text(report))
    write_report(report, options.out)
    print(printable(f"\nThe assumptions and plots are in {options.out / 'report.html'}, beside evidence.yaml."))
    return 0 if report.within_limits else 1
