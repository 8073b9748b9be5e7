"""Equipment that cannot be a subprocess: its replies, read from a file."""

import hashlib
import json
from collections.abc import Sequence
from pathlib import Path

from conformance.adapter import NotOffered, Rejected
from conformance.core.protocol import Json, SubjectError, operation_names
from conformance.subjects.implementation import Implementation, request_key
from conformance.subjects.json_rpc import result_of
from conformance.subjects.source import file_summary
from gbas_ref.errors import InputError
from gbas_ref.files.text import read_text

MAX_ANSWERS_BYTES = 512 * 2**20


def request_id(name: str, params: Json) -> int:
    """Made from the request itself, so that no answer can be taken for that of a request that has since changed.

    It fits a signed 32-bit integer, which every language has.
    """
    return int.from_bytes(hashlib.sha256(request_key(name, params).encode()).digest()[:4]) >> 1


class Answers(Implementation):
    def __init__(self, path: Path) -> None:
        self._path = path
        self._lines = _lines_by_id(path)
        self._requested: set[int] = set()
        description = {"name": path.name, "version": "", "classes": [], "operations": operation_names()}
        description["ranging_sources"] = ["GLONASS", "SBAS"]
        if (found := self._lines.get(request_id("describe", {}))) is not None:
            try:
                description = self.request("describe", {})
            except (NotOffered, Rejected, SubjectError) as error:
                raise InputError(f"the answer to describe cannot be used: {error}", path, found[0]) from None
            self._requested.clear()
        super().__init__(description)

    def request(self, name: str, params: Json) -> Json:
        identifier = request_id(name, params)
        self._requested.add(identifier)
        if identifier not in self._lines:
            raise NotOffered(f"{self._path.name} has no answer to this case of {name}")
        number, line = self._lines[identifier]
        try:
            return result_of(line.encode(), identifier, name)
        except SubjectError as error:
            raise type(error)(f"{self._path}:{number}: {error}") from None

    def summary(self) -> Json:
        described = {key: self.description[key] for key in ("name", "version")}
        return {"kind": "answers", **described, "files": [file_summary(self._path)]}

    def arguments(self) -> Sequence[str]:
        return ["--answers", str(self._path)]

    def notes(self) -> Sequence[str]:
        if self._requested and self._requested.isdisjoint(self._lines):
            return [f"No id in {self._path} is that of a request. Each answer must repeat its request's id."]
        return []


def _lines_by_id(path: Path) -> dict[int, tuple[int, str]]:
    lines: dict[int, tuple[int, str]] = {}
    for number, line in enumerate(read_text(path, MAX_ANSWERS_BYTES).split("\n"), start=1):
        if line := line.strip():
            identifier = _identifier(line, path, number)
            first_number, first = lines.setdefault(identifier, (number, line))
            if first != line:
                raise InputError(f"answers request {identifier} differently from line {first_number}", path, number)
    if not lines:
        raise InputError("holds no answer", path)
    return lines


def _identifier(line: str, path: Path, number: int) -> int:
    try:
        reply = json.loads(line)
    except (ValueError, RecursionError):
        raise InputError("not JSON; write each answer on one line, and nothing else", path, number) from None
    if not isinstance(reply, dict) or type(reply.get("id")) is not int:
        raise InputError('an answer needs the "id" of its request, as a whole number', path, number)
    if "method" in reply and "result" not in reply and "error" not in reply:
        raise InputError('this is a request; an answer has a "result" or an "error"', path, number)
    identifier: int = reply["id"]
    return identifier
