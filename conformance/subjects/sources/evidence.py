"""The `--evidence` option."""

import os
from argparse import Namespace
from collections.abc import Callable
from functools import cache
from pathlib import Path

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.loading import editions, load_catalogue
from conformance.catalogue.targets import parse_target
from conformance.subjects.broadcast.checks import Checks
from conformance.subjects.evidence.claims import EvidenceFile, load_evidence
from conformance.subjects.evidence.source import Evidence
from conformance.subjects.placeholders import plain_text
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
    """A command that compares editions names them in `options.other_editions`.

    Its `options.claimed_edition` is the one to which claims belong unless their file says otherwise.
    """
    if not options.evidence:
        return None

    @cache
    def other_editions() -> list[Catalogue]:
        names = {*editions(options.requirements), *getattr(options, "other_editions", ())}
        return [load_catalogue(name, options.requirements) for name in names]

    def edition_of(file: EvidenceFile) -> Catalogue:
        usual = getattr(options, "claimed_edition", catalogue)
        if file.edition is None:
            return usual
        name = plain_text(file.edition.data)
        if name.lower() == catalogue.edition.lower():
            return catalogue
        if known := [each for each in (usual, *other_editions()) if each.edition.lower() == name.lower()]:
            return known[0]
        if not os.path.isfile(beside := file.path.parent / name):  # noqa: PTH113  (Path.is_file raises on a long name)
            names = ", ".join(editions(options.requirements))
            raise file.edition.error(f"no edition {name!r}; choose from {names}, or name an amendment's file")
        return load_catalogue(str(beside.absolute()), options.requirements)

    files = [load_evidence(path) for path in dict.fromkeys(options.evidence)]
    judged = {parse_target(text).name for text in options.classes or ()}
    return Evidence(files, catalogue, other_editions, judged, edition_of, getattr(options, "strict", False))
