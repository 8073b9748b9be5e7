"""Check that no clause's record has changed since it was last accepted."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from conformance.catalogue.locations import REQUIREMENTS_DIRECTORY
from conformance.core.output import write_files
from conformance.core.printable import printable
from conformance.gating.fingerprints import (
    FILE_NAME,
    current_fingerprints,
    departures,
    fingerprints_text,
    read_fingerprints,
)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--accept", action="store_true", help=f"accept the records as they are, in their {FILE_NAME}")
    parser.add_argument("--requirements", type=Path, metavar="DIR", help="records to use in place of the shipped ones")
    parser.epilog = "Exit status: 1 if a record has changed and is not accepted; 2 for bad usage or input; otherwise 0."


def main(options: Namespace) -> int:
    directory = options.requirements or REQUIREMENTS_DIRECTORY
    current = current_fingerprints(directory)
    found = list(departures(read_fingerprints(directory / FILE_NAME), current))
    if not found:
        ending = "Every record is as it was accepted."
    elif options.accept:
        write_files(directory, {FILE_NAME: fingerprints_text(current)})
        ending = f"Accepted in {directory / FILE_NAME}; commit it with the records."
    else:
        ending = f"If that is meant, accept it with: {options.command_line} --accept"
    print(printable("\n".join([*found, ending])))
    return int(bool(found) and not options.accept)
