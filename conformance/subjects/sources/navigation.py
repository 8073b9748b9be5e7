"""The `--navigation` option."""

from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from conformance.catalogue.catalogue import Catalogue
from conformance.subjects.broadcast.checks import Checks
from conformance.subjects.content.navigation import NavigationFiles
from conformance.subjects.source import AddOption
from gbas_ref.errors import InputError


def add_options(add: AddOption) -> None:
    add(
        "--navigation",
        dest="navigation_files",
        action="extend",
        nargs="+",
        type=Path,
        metavar="RINEX",
        help="navigation files for the time of the recording, to check its IODs, ephemeris CRCs and sources",
    )


def open_source(options: Namespace, catalogue: Catalogue, checks: Callable[[], Checks]) -> NavigationFiles | None:
    if not options.navigation_files:
        return None
    if not options.recordings:
        raise InputError("--navigation needs --recording")
    return NavigationFiles(options.navigation_files)
