"""Write a template of the evidence that a class still lacks."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from conformance.catalogue.catalogue import BASELINE
from conformance.catalogue.loading import load_catalogue
from conformance.catalogue.targets import parse_target
from conformance.core.output import write_files
from conformance.core.printable import printable
from conformance.core.protocol import Json
from conformance.reporting.evidence_template import lacking_parts, template_text
from conformance.running.execution import run_suite
from conformance.running.options import add_subject_options, parse_run_options
from conformance.running.results import ClassResult
from conformance.running.signing import UNIDENTIFIED
from conformance.subjects.source import Source
from gbas_ref.errors import InputError


class _NothingYet(Source):
    """Keeps the reference out, since what it passes says nothing of the user's equipment."""

    def summary(self) -> Json:
        return {"kind": "evidence", "name": "none"}


def add_arguments(parser: ArgumentParser) -> None:
    parser.set_defaults(**vars(parse_run_options()))
    add_subject_options(parser.add_argument)
    parser.add_argument("--edition", default=BASELINE, metavar="NAME", help=f"the edition (default {BASELINE})")
    parser.add_argument("--out", dest="file", type=Path, metavar="FILE", help="a new file (default: standard output)")
    parser.epilog = "The subject is judged first, and whatever it shows is left out of the template."


def main(options: Namespace) -> int:
    if options.file and options.file.exists():
        raise InputError("exists already, and may hold your claims; choose another name", options.file)
    results = run_suite(options, [_NothingYet()])
    if len(results["classes"]) > 1:
        raise InputError(f"a template is for one class; choose one of {', '.join(results['classes'])} with --class")
    [result] = results["classes"].values()
    catalogue = load_catalogue(options.edition, options.requirements)
    text = template_text(result, catalogue, _stated_conditions(options, result), options.strict)
    if options.file:
        write_files(options.file.parent, {options.file.name: text})
    else:
        sys.stdout.write(text)
    count = f"Parts that {result['designation']} still lacks: {len(lacking_parts(result, catalogue, options.strict))}."
    written = [f"Wrote {options.file}."] if options.file else []
    print(printable("\n".join([*written, *results["problems"], count])), file=sys.stderr)
    # A template is made before the equipment is named, so that lack is no failure here.
    return int(any(not each.startswith(UNIDENTIFIED) for each in results["problems"]))


def _stated_conditions(options: Namespace, result: ClassResult) -> dict[str, bool]:
    """Those that the user gave, and that the designation does not settle by itself."""
    names = [setting.partition("=")[0].strip().lower() for setting in options.conditions or ()]
    settled = parse_target(result["designation"]).conditions
    return {name: result["conditions"][name] for name in names if name not in settled}
