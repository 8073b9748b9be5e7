"""Write trials for a bench, an adapter's requests, or test vectors with their expected values."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from conformance.catalogue.catalogue import BASELINE
from conformance.cli.trial_export import add_trial_options, export_trials, refuse_trial_options
from conformance.core.output import write_files
from conformance.core.printable import printable
from conformance.core.protocol import operation_names
from conformance.reporting.exports import planned_vectors, request_lines, requests_of, vectors_json
from conformance.running.options import parse_run_options
from gbas_ref.errors import InputError

_AS_IN_RUN = {"--class": "CLASS", "--condition": "NAME=yes|no", "--clause": "ID"}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "what",
        choices=("trials", "requests", "vectors"),
        help="trials: folders, whose logs `gbas run --trials` judges; "
        "requests: JSON Lines, whose answers `gbas run --answers` judges; vectors: JSON with expected values",
    )
    parser.add_argument("file", type=Path, metavar="PATH", help="the file to write, or for trials the folder")
    for option, metavar in _AS_IN_RUN.items():
        parser.add_argument(option, action="append", default=[], metavar=metavar, help="as for `gbas run`")
    parser.add_argument("--edition", default=BASELINE, metavar="NAME", help="as for `gbas run`")
    parser.add_argument(
        "--operation",
        action="append",
        choices=operation_names(),
        metavar="NAME",
        help="export only this operation; may be repeated",
    )
    add_trial_options(parser.add_argument_group("for trials").add_argument)


def main(options: Namespace) -> int:
    passed_on = [f"{option}={value}" for option in _AS_IN_RUN for value in getattr(options, option[2:])]
    run_options = parse_run_options([*passed_on, f"--edition={options.edition}"])
    if options.what == "trials":
        return export_trials(options, run_options)
    refuse_trial_options(options)
    wanted = options.operation or operation_names()
    content: str | bytes
    if options.what == "requests":
        requests = [request for request in requests_of(run_options) if request[0] in wanted]
        count, content = len(requests), request_lines([("describe", {}), *requests])
    else:
        origin, vectors = planned_vectors(run_options)
        vectors = [(planned, vector) for planned, vector in vectors if vector.operation in wanted]
        count, content = len(vectors), vectors_json(origin, vectors)
    if not count:
        raise InputError(f"these classes, clauses and operations have no {options.what}")
    write_files(options.file.parent, {options.file.name: content})
    print(printable(f"Wrote {count} {options.what} to {options.file}."))
    return 0
