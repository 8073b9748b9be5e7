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
from conformance.core.yaml_file import MAX_YAML_BYTES, Document, parse_yaml
from conformance.subjects.equipment.description import Description, read_description
from conformance.subjects.evidence.data import KINDS, Data
from conformance.subjects.evidence.entries import date_in, entries_in
from conformance.subjects.evidence.made_for import MadeFor
from conformance.subjects.evidence.register import RegisteredDocument, read_document
from conformance.subjects.evidence.units import Figure
from conformance.subjects.evidence.waivers import Waiver, read_waiver
from conformance.subjects.placeholders import is_placeholder, meant_text, plain_text
from gbas_ref.errors import InputError
from gbas_ref.files.text import decode_text, read_bytes

FORMAT = 1
SCHEMA_FILE = Path(__file__).with_name("evidence.schema.json")
MAX_CLAIMS = 5000

_CONTENTS = ("claims", "equipment", "documents", "waivers", "sign_off")
_TRUTH = {"yes": True, "true": True, "no": False, "false": False}


class Status(StrEnum):
    MET = "met"
    PARTIAL = "partial"
    NOT_MET = "not-met"


@dataclass(frozen=True)
class Claim:
    """`document` is empty where none is cited, and a figure that was left blank is None.

    `approaches` names those that it is about, where it is not about all.
    """

    entry: Document
    clause: str
    part: str
    document: str
    status: Status
    note: str
    figures: Mapping[str, Figure | None]
    data: Data | None
    approaches: tuple[str, ...]
    made_for: MadeFor

    @property
    def place(self) -> str:
        return f"{self.entry.file}:{self.entry.line}"

    @property
    def is_blank(self) -> bool:
        return not (self.document or self.data or any(self.figures.values()) or self.status == Status.NOT_MET)


@dataclass(frozen=True)
class EvidenceFile:
    """With no `targets`, the claims count for whichever class they apply to.

    `edition` is the entry that names the edition for which they were worked out, where the file has one.
    """

    path: Path
    sha256: str
    name: str
    targets: tuple[Target, ...]
    conditions: Mapping[str, bool]
    claims: tuple[Claim, ...]
    equipment: Description
    made_for: MadeFor
    documents: tuple[RegisteredDocument, ...]
    waivers: tuple[Waiver, ...]
    sign_off: tuple[Mapping[str, str], ...]
    edition: Document | None = None

    @property
    def names_equipment(self) -> bool:
        return self.equipment.names_equipment or self.made_for.place is not None


def load_evidence(path: Path) -> EvidenceFile:
    return parse_evidence(read_bytes(path, MAX_YAML_BYTES), path)


def parse_evidence(content: bytes, path: Path) -> EvidenceFile:
    file = parse_yaml(decode_text(content, path), path)
    _check_shape(file)
    conditions = _conditions(file)
    made_for = MadeFor.read(file.at("made_for")) if file.data.get("made_for") else MadeFor()
    has_one_signatory = isinstance(file.data.get("sign_off"), dict)
    return EvidenceFile(
        path,
        sha256=hashlib.sha256(content).hexdigest(),
        name=plain_text(file.data.get("name")) or path.name,
        targets=_targets(file, conditions),
        conditions=conditions,
        claims=tuple(_claim(each, made_for) for each in entries_in(file, "claims")),
        equipment=read_description(file.at("equipment")) if file.data.get("equipment") else Description(str(path)),
        made_for=made_for,
        documents=tuple(filter(None, map(read_document, entries_in(file, "documents")))),
        waivers=tuple(map(read_waiver, entries_in(file, "waivers"))),
        sign_off=tuple(map(_signatory, [file.at("sign_off")] if has_one_signatory else entries_in(file, "sign_off"))),
        edition=file.at("edition") if plain_text(file.data.get("edition")) else None,
    )


def _check_shape(file: Document) -> None:
    if not isinstance(file.data, dict) or file.data.keys().isdisjoint(_CONTENTS):
        raise file.error("is not an evidence file, which has `claims:`; `gbas evidence` writes a template")
    if isinstance(version := file.data.get("format"), int) and version > FORMAT:
        raise file.error(f"has format {version}, which needs a later version of gbas-conformance", ["format"])
    if isinstance(claims := file.data.get("claims"), list) and len(claims) > MAX_CLAIMS:
        raise file.error(f"has more than the limit of {MAX_CLAIMS} claims", ["claims"])
    load_schema(SCHEMA_FILE).check(file)


def _conditions(file: Document) -> dict[str, bool]:
    conditions = {}
    for key, value in (file.data.get("conditions") or {}).items():
        name, answer = str(key).lower(), plain_text(value).lower()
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


def _signatory(entry: Document) -> dict[str, str]:
    texts = {key: plain_text(entry.data.get(key)) for key in ("role", "name", "organisation")}
    return texts | {"date": str(date_in(entry, "date")) if meant_text(entry.data.get("date")) else ""}


def _claim(entry: Document, made_for: MadeFor) -> Claim:
    data = entry.data
    status = re.sub(r"[\s_]+", "-", plain_text(data.get("status")).lower()) or Status.MET
    if status not in list(Status):
        raise entry.error(f"the status must be one of {', '.join(Status)}", ["status"])
    document = plain_text(data.get("document"))
    figures = {str(name): _figure(entry.at("figures", name)) for name in data.get("figures") or ()}
    kinds = [kind for kind in KINDS if kind in data]
    if len(given := kinds + ["figures"] * any(figures.values())) > 1:
        raise entry.error(f"give {given[0]} and {given[1]} in two claims")
    named = data.get("approach") or []
    return Claim(
        entry,
        clause=plain_text(data["clause"]),
        part=plain_text(data.get("part")).lower(),
        document="" if is_placeholder(document) else document,
        status=Status(status),
        note=plain_text(data.get("note")),
        figures=figures,
        data=Data(kinds[0], entry.at(kinds[0])) if kinds else None,
        approaches=tuple(plain_text(each).upper() for each in (named if isinstance(named, list) else [named])),
        made_for=made_for,
    )


def _figure(entry: Document) -> Figure | None:
    if isinstance(entry.data, dict):
        value = entry.data.get("value")
        return None if value is None else Figure(float(value), entry.data.get("unit") or "")
    try:
        return Figure.parse(text) if (text := plain_text(entry.data)) else None
    except InputError as error:
        raise entry.error(error.cause) from None
