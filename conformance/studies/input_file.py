"""What study and budget files have in common."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from conformance.core.schemas import load_schema
from conformance.core.yaml_file import Document, as_written
from conformance.subjects.equipment.description import IDENTITY, read_description
from gbas_ref.errors import InputError

FORMAT = 1
SCHEMAS = Path(__file__).with_name("schemas")

_CHOICES = {"kind": str.lower, "method": str.lower, "sweep": str.lower, "polarization": str.lower} | dict.fromkeys(
    ("service", "accuracy_designator", "multipath_designator"), str.upper
)
_SWITCHES = ("remove_satellites", "shares_slots", "same_airport", "few_fm_stations", "exclusion", "independent")


def prepare(file: Document) -> None:
    """Refuse what is no file of this version, and let choices be written in either case."""
    if not isinstance(file.data, dict):
        raise file.error("must hold keys and values, as the files in examples/ do")
    if isinstance(version := file.data.get("format"), int) and version > FORMAT:
        raise file.error(f"has format {version}, which needs a later version of gbas-conformance", ["format"])
    _normalise(file.data)


def take_equipment(file: Document) -> dict[str, Any]:
    """The station that the file names as `equipment`, for its evidence. The key is removed from the file."""
    if "equipment" not in file.data:
        return {}
    facts = read_description(file.at("equipment")).facts
    del file.data["equipment"]
    return {name: facts[name] for name in IDENTITY if name in facts}


def check(file: Document, schema: str) -> None:
    load_schema(SCHEMAS / f"{schema}.schema.json").check(file)


def entries(file: Document, *path: str) -> list[Document]:
    """The items of the list at `path`, or none where it is absent."""
    data = file.data
    for key in path:
        data = data.get(key, {})
    return [file.at(*path, index) for index in range(len(data))]


def chosen(data: Mapping[str, Any], keys: Collection[str]) -> dict[str, Any]:
    return {key: value for key, value in data.items() if key in keys}


def name_of(entry: Document, default: str = "") -> str:
    return as_written(entry.data.get("name", default))


@contextmanager
def placed_at(file: Document, path: Sequence[Any] = ()) -> Iterator[None]:
    """Gives a file and a line to errors that have none."""
    try:
        yield
    except InputError as error:
        raise (file.error(error.cause, path) if str(error) == error.cause else error) from None


def _normalise(data: Any) -> None:
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        if isinstance(value, dict | list):
            _normalise(value)
        elif isinstance(value, str) and key in _CHOICES:
            data[key] = _CHOICES[key](value.strip())
        elif isinstance(value, str) and key in _SWITCHES:
            data[key] = {"yes": True, "no": False}.get(value.lower(), value)
