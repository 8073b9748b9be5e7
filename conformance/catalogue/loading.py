"""Reading the catalogue from its YAML files."""

from functools import cache
from pathlib import Path
from typing import Any

from conformance.catalogue.catalogue import BASELINE, Catalogue
from conformance.catalogue.locations import REQUIREMENTS_DIRECTORY
from conformance.catalogue.records import Record
from conformance.files.yaml_file import Document, load_yaml
from gbas_ref.errors import InputError


def load_catalogue(edition: str = BASELINE, directory: Path | None = None) -> Catalogue:
    """The shipped records, or those in `directory`, which are checked first."""
    if edition != BASELINE:
        raise InputError(f"no edition {edition!r}; choose {BASELINE}")
    return _shipped() if directory is None else _checked(directory)


@cache
def _shipped() -> Catalogue:
    """The tests check these records, so no command spends its start-up on that."""
    return _build(_record_documents(REQUIREMENTS_DIRECTORY), REQUIREMENTS_DIRECTORY)


def _checked(directory: Path) -> Catalogue:
    # Imported here because jsonschema alone takes a fifth of the time that `gbas show` may.
    from conformance.catalogue.validation import check_catalogue, check_shapes

    documents = _record_documents(directory)
    check_shapes(documents)
    catalogue = _build(documents, directory)
    check_catalogue(catalogue)
    return catalogue


def _build(documents: list[Document], directory: Path) -> Catalogue:
    return Catalogue(BASELINE, map(Record, documents), _samples(REQUIREMENTS_DIRECTORY) | _samples(directory))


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
