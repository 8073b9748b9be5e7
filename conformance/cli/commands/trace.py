"""Write the traceability matrices: clauses to code, tests and verdicts, and back."""

import gc
from argparse import ArgumentParser, Namespace
from datetime import UTC, datetime
from pathlib import Path

from conformance.catalogue.catalogue import BASELINE, Catalogue
from conformance.catalogue.loading import EDITION_HELP, load_catalogue
from conformance.catalogue.locations import REQUIREMENTS_DIRECTORY, SUITE_DIRECTORY
from conformance.catalogue.validation import check_markers
from conformance.core.commands import command_text
from conformance.core.findings import counted
from conformance.core.output import write_files
from conformance.core.printable import printable
from conformance.reporting.tracing.building import build_trace
from conformance.reporting.tracing.formats import FORMATS, REQIF_FILE, Files, Times, trace_files
from conformance.reporting.tracing.wording import linked_text, verified_text
from conformance.running.dates import now
from conformance.running.options import parse_targets
from gbas_ref.errors import InputError
from gbas_ref.files.text import read_text

_DATED_FORMATS = {"xlsx", "reqif"}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--class",
        dest="classes",
        action="append",
        metavar="CLASS",
        help="the class to trace; may be repeated (default: all, or those of --results)",
    )
    add("--edition", default=BASELINE, metavar="NAME", help=EDITION_HELP)
    add("--requirements", type=Path, metavar="DIR", help="a folder of records to use in place of the shipped ones")
    add("--results", action="append", type=Path, metavar="FILE", help="take verdicts from this run; may be repeated")
    add(
        "--format",
        dest="formats",
        action="append",
        type=str.lower,
        choices=FORMATS,
        help="the format to write; may be repeated (default: all)",
    )
    add(
        "--out",
        type=Path,
        default=Path("reports/runs/trace"),
        metavar="DIR",
        help="the folder for the matrices (default: %(default)s)",
    )
    add("--check", action="store_true", help="write nothing, and exit with 1 if the files in --out are stale")


def main(options: Namespace) -> int:
    # Nearly all that a trace makes lives to its end, so looking for garbage would only add a third to its time.
    gc.disable()
    try:
        return _trace(options)
    finally:
        gc.enable()


def _trace(options: Namespace) -> int:
    formats = options.formats or (["md"] if options.check else FORMATS)
    if options.check and _DATED_FORMATS.intersection(formats):
        raise InputError("xlsx and ReqIF carry a time, so --check cannot compare them")
    targets = parse_targets(options.classes or (), {})
    catalogue = load_catalogue(options.edition, options.requirements or REQUIREMENTS_DIRECTORY)
    if not options.requirements:
        check_markers(load_catalogue())
    results = [path / "results.json" if path.is_dir() else path for path in options.results or ()]
    trace = build_trace(catalogue, targets, results)
    files = trace_files(trace, formats, Times(_last_change(catalogue, results), now(), _earlier_reqif(options.out)))
    if options.check:
        return _check(files, options)
    write_files(options.out, files, owner="trace", tidy=not options.formats)
    lines = [f"Edition: {trace['edition']}.", *(f"Note: {note}" for note in trace["notes"])]
    for name, traced in trace["classes"].items():
        lines += [f"\n{traced['designation']}", f"  {linked_text(trace, name)}", f"  {verified_text(trace, name)}"]
        lines += [f"  {note}" for note in traced["notes"]]
    print(printable("\n".join([*lines, f"\nWrote {counted(len(files), 'file')} to {options.out}."])))
    return 0


def _last_change(catalogue: Catalogue, results: list[Path]) -> datetime:
    """Of the inputs, so that the same inputs give the same bytes."""
    inputs = {*(record.document.file for record in catalogue), *results, *SUITE_DIRECTORY.rglob("*.py")}
    return datetime.fromtimestamp(int(max(path.stat().st_mtime for path in inputs)), UTC)


def _earlier_reqif(folder: Path) -> str:
    try:
        return read_text(folder / REQIF_FILE)
    except InputError:
        return ""


def _check(files: Files, options: Namespace) -> int:
    stale = [name for name, content in files.items() if not _holds(options.out / name, content)]
    if not stale:
        print(printable(f"The {len(files)} files in {options.out} are current."))
        return 0
    refresh = [word for word in options.command_words if word != "--check"]
    refresh += [] if options.formats else ["--format", "md"]
    print(printable(f"Stale in {options.out}: {', '.join(stale)}\nRefresh with: {command_text(refresh)}"))
    return 1


def _holds(path: Path, content: str | bytes) -> bool:
    """Git may have changed the line endings."""
    wanted = content.encode(errors="replace") if isinstance(content, str) else content
    try:
        return path.read_bytes().splitlines() == wanted.splitlines()
    except OSError:
        return False
