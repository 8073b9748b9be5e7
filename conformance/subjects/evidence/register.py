"""The register of documents, and whether a claim cites one of them."""

from collections.abc import Sequence
from dataclasses import dataclass

from conformance.core.protocol import Json
from conformance.core.yaml_file import Document
from conformance.subjects.evidence.citations import cites, is_same_revision
from conformance.subjects.evidence.entries import date_in, file_in
from conformance.subjects.placeholders import is_placeholder, meant_text, plain_text
from conformance.subjects.source import file_summary
from gbas_ref.errors import InputError


@dataclass(frozen=True)
class RegisteredDocument:
    """`file` has the path and the hash, where the file was given."""

    origin: str
    number: str
    revision: str
    date: str
    title: str
    file: Json | None

    def is_cited_by(self, citation: str) -> bool:
        return cites(citation, self.number, self.revision)

    def summary(self) -> Json:
        return {"number": self.number, "revision": self.revision, "date": self.date, "title": self.title} | (
            self.file or {}
        )


def read_document(entry: Document) -> RegisteredDocument | None:
    """None where its number, revision, date or title is still a placeholder, or one of the first three is blank."""
    data = entry.data
    number, revision, title = plain_text(data["number"]), meant_text(data["revision"]), plain_text(data.get("title"))
    if is_placeholder(number) or not revision or not meant_text(data["date"]) or (title and _is_promised(title)):
        return None
    file = file_summary(file_in(entry, "file")) if data.get("file") else None
    if file and (stated := plain_text(data.get("sha256")).lower()) and stated != file["sha256"]:
        raise entry.error(f"{file['path']} is not the registered file: its SHA-256 is {file['sha256']}", ["sha256"])
    return RegisteredDocument(f"{entry.file}:{entry.line}", number, revision, str(date_in(entry, "date")), title, file)


def as_one_register(documents: Sequence[RegisteredDocument]) -> list[RegisteredDocument]:
    by_number: dict[str, RegisteredDocument] = {}
    for each in documents:
        first = by_number.setdefault(each.number.casefold(), each)
        other_file = first.file and each.file and first.file["sha256"] != each.file["sha256"]
        if not is_same_revision(first.revision, each.revision) or first.date != each.date or other_file:
            raise InputError(f"{first.origin} and {each.origin} register different revisions of {each.number}")
    return list(by_number.values())


def _is_promised(title: str) -> bool:
    """With a number beside it, a title as plain as "Test evidence" is a real one."""
    return is_placeholder(title) and is_placeholder(f"1 {title}")
