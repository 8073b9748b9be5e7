"""The `--answers` option."""

from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from conformance.catalogue.catalogue import Catalogue
from conformance.core.option_types import LastWins
from conformance.subjects.answers import Answers
from conformance.subjects.broadcast.checks import Checks
from conformance.subjects.source import AddOption


def add_options(add: AddOption) -> None:
    add(
        "--answers",
        action=LastWins,
        type=Path,
        metavar="FILE",
        help="replies to the requests of `gbas export requests`",
    )


def open_source(options: Namespace, catalogue: Catalogue, checks: Callable[[], Checks]) -> Answers | None:
    return None if options.answers is None else Answers(options.answers)
