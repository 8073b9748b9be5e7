"""Make the HTML report of a results file, or lay several side by side."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from conformance.core.output import write_files
from conformance.core.printable import printable
from conformance.reporting.comparison_report import comparison_report
from conformance.reporting.run_report import run_report
from conformance.running.results import read_results
from gbas_ref.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("results", nargs="+", type=Path, metavar="RESULTS", help="a results.json, or a run's folder")
    parser.add_argument(
        "--out",
        type=Path,
        default=Path("reports/runs/report.html"),
        metavar="FILE",
        help="the page to write, or a folder for it (default %(default)s)",
    )


def main(options: Namespace) -> int:
    runs = {str(path): read_results(path / "results.json" if path.is_dir() else path) for path in options.results}
    page = comparison_report(runs) if len(runs) > 1 else run_report(*runs.values())
    out = options.out
    if out.suffix.lower() not in (".html", ".htm"):
        if out.is_file():
            raise InputError("is no HTML page, and is left as it is", out)
        out /= "comparison.html" if len(runs) > 1 else "report.html"
    write_files(out.parent, {out.name: page})
    print(printable(f"Wrote {out}."))
    return 0
