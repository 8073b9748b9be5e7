"""The `--evidence` option."""

from argparse import Namespace
from collections.abc import Callable
from functools import cache
from pathlib import Path

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.loading import editions, load_catalogue
from conformance.catalogue.targets import parse_target
from conformance.subjects.broadcast.checks import Checks
from conformance.subjects.evidence.claims import load_evidence
from conformance.subjects.evidence.source import Evidence
from conformance.subjects.source import AddOption


def add_options(add: AddOption) -> None:
    add(
        "--evidence",
        action="append",
        type=Path,
        metavar="FILE",
        help="a YAML file of claims, with their documents and data; may be repeated",
    )


def open_source(options: Namespace, catalogue: Catalogue, checks: Callable[[], Checks]) -> Evidence | None:
    """A command that compares editions names them in `options.other_editions`."""
    if not options.evidence:
        return None

    @cache
    def other_editions() -> list[Catalogue]:
        names = {*editions(options.requirements), *getattr(options, "other_editions", ())}
        return [load_catalogue(name, options.requirements) for name in names]

    files = [load_evidence(path) for path in dict.fromkeys(options.evidence)]
    return Evidence(files, catalogue, other_editions, {parse_target(text).name for text in options.classes or ()})
