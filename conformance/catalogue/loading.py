"""Reading the catalogue from its YAML files."""

import os
from functools import cache
from pathlib import Path
from typing import Any

from conformance.catalogue.amendments import Amendment
from conformance.catalogue.catalogue import BASELINE, Catalogue
from conformance.catalogue.locations import REQUIREMENTS_DIRECTORY
from conformance.catalogue.records import Record
from conformance.core.yaml_file import Document, load_yaml
from gbas_ref.errors import InputError

MAX_AMENDMENTS = 20
EDITION_HELP = f"{BASELINE} (the default), eig-limit, eig-exception, or an amendment's file"


def load_catalogue(edition: str = BASELINE, directory: Path | None = None) -> Catalogue:
    """An edition, by its name or its file, of the shipped records or of those in `directory`.

    Whatever is not shipped is checked first.
    """
    amendments: list[Amendment] = []
    while edition.lower() != BASELINE:
        amendments.append(_amendment(edition, directory, amendments))
        edition = amendments[-1].amends
    catalogue = _shipped() if directory is None else _checked(directory)
    for amendment in reversed(amendments):
        catalogue = amendment.applied_to(catalogue, check=directory is not None or not amendment.is_shipped)
    return catalogue


def editions(directory: Path | None = None) -> list[str]:
    """The names of the editions that come with the shipped records, or with those in `directory`."""
    return [BASELINE, *_amendment_files(directory or REQUIREMENTS_DIRECTORY)]


def _amendment_files(directory: Path) -> dict[str, Path]:
    return {path.stem.lower(): path for path in _yaml_files(directory / "amendments")}


def _amendment(edition: str, directory: Path | None, later: list[Amendment]) -> Amendment:
    """`later` holds those that build on it. A file that one of them names is looked for beside it."""
    named = _amendment_files(REQUIREMENTS_DIRECTORY) | (_amendment_files(directory) if directory else {})
    path = named.get(edition.lower()) or (later[-1].file.file.parent if later else Path()) / edition
    if not os.path.isfile(path):  # noqa: PTH113  (Path.is_file raises on a name that is too long)
        cause = f"no edition {edition!r}; choose from {', '.join([BASELINE, *named])}, or name an amendment's file"
        raise later[-1].file.error(cause, ["amends"]) if later else InputError(cause)
    if any(path.samefile(each.file.file) for each in later):
        raise later[-1].file.error("the amendments amend each other in a circle", ["amends"])
    if len(later) == MAX_AMENDMENTS:
        raise later[-1].file.error(f"more than the limit of {MAX_AMENDMENTS} amendments, one on another", ["amends"])
    return Amendment(load_yaml(path))


@cache
def _shipped() -> Catalogue:
    """The tests check these records, so no command spends its start-up on that."""
    return _build(_record_documents(REQUIREMENTS_DIRECTORY), REQUIREMENTS_DIRECTORY)


def _checked(directory: Path) -> Catalogue:
    # Imported here because `gbas show` has no time to load the validators.
    from conformance.catalogue.validation import check_catalogue, check_shapes

    documents = _record_documents(directory)
    check_shapes(documents)
    catalogue = _build(documents, directory)
    check_catalogue(catalogue)
    return catalogue


def _build(documents: list[Document], directory: Path) -> Catalogue:
    own = {} if directory == REQUIREMENTS_DIRECTORY else _samples(directory)
    return Catalogue(BASELINE, map(Record, documents), _samples(REQUIREMENTS_DIRECTORY) | own)


def _yaml_files(directory: Path) -> list[Path]:
    return sorted([*directory.glob("*.yaml"), *directory.glob("*.yml")])


def _record_documents(directory: Path) -> list[Document]:
    documents = []
    for path in _yaml_files(directory):
        file = load_yaml(path)
        if not isinstance(file.data, list):
            raise file.error("should be a list of records, each starting with '- id:'")
        documents += [file.at(index) for index in range(len(file.data))]
    if not documents:
        raise InputError("holds no .yaml file of records", directory)
    return documents


def _samples(directory: Path) -> dict[str, Any]:
    samples: dict[str, Any] = {}
    for path in _yaml_files(directory / "samples"):
        file = load_yaml(path)
        if not isinstance(file.data, dict):
            raise file.error("should map each sample's name to its content")
        if repeated := [name for name in file.data if name in samples]:
            raise file.error(f"duplicate sample {repeated[0]!r}", repeated[:1])
        samples |= file.data
    return samples
