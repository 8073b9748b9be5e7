"""An evidence file as it is written, before it meets any edition's records."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from conformance.catalogue.targets import check_condition, parse_target
from conformance.core.schemas import load_schema
from conformance.core.scopes import GROUND_CLASSES, Target
from conformance.core.yaml_file import MAX_YAML_BYTES, Document, as_written, parse_yaml
from conformance.subjects.evidence.data import KINDS, Data
from conformance.subjects.evidence.units import Figure
from gbas_ref.errors import InputError
from gbas_ref.files.text import decode_text, read_bytes

FORMAT = 1
SCHEMA_FILE = Path(__file__).with_name("evidence.schema.json")
MAX_CLAIMS = 5000

_TRUTH = {"yes": True, "true": True, "no": False, "false": False}
_PLACEHOLDER = re.compile(r"[\W_]*(todo\b.*|tb[acd]\b.*|fixme\b.*|n/?a|none|no|unknown|pending|x+)?[\W_]*|<.*>", re.I)


class Status(StrEnum):
    MET = "met"
    PARTIAL = "partial"
    NOT_MET = "not-met"


@dataclass(frozen=True)
class Claim:
    """`document` is empty where none is cited, and a figure that was left blank is None."""

    entry: Document
    clause: str
    part: str
    document: str
    status: Status
    note: str
    figures: Mapping[str, Figure | None]
    data: Data | None

    @property
    def place(self) -> str:
        return f"{self.entry.file}:{self.entry.line}"

    @property
    def is_blank(self) -> bool:
        return not (self.document or self.data or any(self.figures.values()) or self.status == Status.NOT_MET)


@dataclass(frozen=True)
class EvidenceFile:
    """With no `targets`, the claims count for whichever class they apply to."""

    path: Path
    sha256: str
    name: str
    targets: tuple[Target, ...]
    conditions: Mapping[str, bool]
    claims: tuple[Claim, ...]


def load_evidence(path: Path) -> EvidenceFile:
    return parse_evidence(read_bytes(path, MAX_YAML_BYTES), path)


def parse_evidence(content: bytes, path: Path) -> EvidenceFile:
    file = parse_yaml(decode_text(content, path), path)
    _check_shape(file)
    conditions = _conditions(file)
    claims = tuple(_claim(file.at("claims", index)) for index in range(len(file.data["claims"] or ())))
    name = _text(file.data.get("name")) or path.name
    return EvidenceFile(path, hashlib.sha256(content).hexdigest(), name, _targets(file, conditions), conditions, claims)


def _check_shape(file: Document) -> None:
    if not isinstance(file.data, dict):
        raise file.error("is not an evidence file, which has `claims:`; `gbas evidence` writes a template")
    if isinstance(version := file.data.get("format"), int) and version > FORMAT:
        raise file.error(f"has format {version}, which needs a later version of gbas-conformance", ["format"])
    if isinstance(claims := file.data.get("claims"), list) and len(claims) > MAX_CLAIMS:
        raise file.error(f"has more than the limit of {MAX_CLAIMS} claims", ["claims"])
    load_schema(SCHEMA_FILE).check(file)


def _conditions(file: Document) -> dict[str, bool]:
    conditions = {}
    for key, value in (file.data.get("conditions") or {}).items():
        name, answer = str(key).lower(), _text(value).lower()
        try:
            check_condition(name)
        except InputError as error:
            raise file.error(error.cause, ["conditions", key]) from None
        if answer in _TRUTH:
            conditions[name] = _TRUTH[answer]
        elif answer:
            raise file.error(f"{name} must be yes or no", ["conditions", key])
    return conditions


def _targets(file: Document, conditions: Mapping[str, bool]) -> tuple[Target, ...]:
    named = file.data.get("class") or []
    try:
        targets = tuple(parse_target(text, conditions) for text in ([named] if isinstance(named, str) else named))
    except InputError as error:
        raise file.error(error.cause, ["class"]) from None
    if len({target.name in GROUND_CLASSES for target in targets}) > 1:
        raise file.error("a station and a receiver each need a file of their own", ["class"])
    return targets


def _claim(entry: Document) -> Claim:
    data = entry.data
    status = re.sub(r"[\s_]+", "-", _text(data.get("status")).lower()) or Status.MET
    if status not in list(Status):
        raise entry.error(f"the status must be one of {', '.join(Status)}", ["status"])
    document = _text(data.get("document"))
    figures = {str(name): _figure(entry.at("figures", name)) for name in data.get("figures") or ()}
    kinds = [kind for kind in KINDS if kind in data]
    if len(given := kinds + ["figures"] * any(figures.values())) > 1:
        raise entry.error(f"give {given[0]} and {given[1]} in two claims")
    return Claim(
        entry,
        clause=_text(data["clause"]),
        part=_text(data.get("part")).lower(),
        document="" if _PLACEHOLDER.fullmatch(document[:200]) else document,
        status=Status(status),
        note=_text(data.get("note")),
        figures=figures,
        data=Data(kinds[0], entry.at(kinds[0])) if kinds else None,
    )


def _figure(entry: Document) -> Figure | None:
    if isinstance(entry.data, dict):
        value = entry.data.get("value")
        return None if value is None else Figure(float(value), entry.data.get("unit") or "")
    try:
        return Figure.parse(text) if (text := _text(entry.data)) else None
    except InputError as error:
        raise entry.error(error.cause) from None


def _text(value: object) -> str:
    return "" if value is None else " ".join(as_written(value).split())
