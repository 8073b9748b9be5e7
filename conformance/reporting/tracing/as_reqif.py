"""ReqIF 1.2, for requirements tools.

An identifier depends only on the name of what it stands for, so a later import updates the same objects.
"""

import hashlib
import html
import re
from collections.abc import Iterable, Iterator
from datetime import datetime
from functools import lru_cache

from conformance.core.printable import printable
from conformance.reporting.tracing.model import LINKED_IS_NOT_VERIFIED, NO_RESULTS, Trace, TracedClause
from conformance.reporting.tracing.wording import all_gaps_text, demand_text, verdict_text
from conformance.reporting.wording import DISCLAIMER
from gbas_ref import __version__

_TEXT = "ReqIF.Text"
_CLAUSE_ATTRIBUTES = ("Level", "Applies to", "Particulars", "Verification", "Linked to", "Verdict", "Gaps", "Edition")
_OBJECT_TYPES = {
    "clause": ("ReqIF.ForeignID", "ReqIF.Name", _TEXT, *_CLAUSE_ATTRIBUTES),
    "code": ("ReqIF.ForeignID", "ReqIF.Name"),
    "test": ("ReqIF.ForeignID", "ReqIF.Name"),
}
_RELATIONS = {"code": "is implemented by", "test": "is linked to the test"}
_TIME = re.compile(r'(?<= LAST-CHANGE=")[\d:.T+-]+(?=")|(?<=<CREATION-TIME>)[\d:.T+-]+')
_LONGEST_STRING = 1_000_000
# Most values, such as a level or a list of classes, recur.
_REMEMBERED_VALUES = 1024


def reqif(trace: Trace, now: datetime, earlier: str = "") -> str:
    """What is the same as in the `earlier` file keeps its time, and everything else has changed `now`."""
    lines = list(_Writer(trace, now.isoformat(timespec="milliseconds")).lines())
    before = {_TIME.sub("", line): line for line in earlier.splitlines()}
    if [_TIME.sub("", line) for line in lines] == [_TIME.sub("", line) for line in earlier.splitlines()]:
        return earlier
    return "".join(f"{before.get(_TIME.sub('', line), line) if 'LAST-CHANGE' in line else line}\n" for line in lines)


class _Writer:
    """Written as text, since a tree of elements takes several times as long for thousands of clauses."""

    def __init__(self, trace: Trace, changed: str) -> None:
        self._trace, self._changed = trace, changed
        self._links = [
            (clause["id"], kind, name)
            for clause in trace["clauses"]
            for kind, names in (("code", clause["code"]), ("test", _tests(clause)))
            for name in dict.fromkeys(names)
        ]
        self._targets = sorted({(kind, name) for _, kind, name in self._links})

    def lines(self) -> Iterator[str]:
        trace = self._trace
        header = {
            "COMMENT": " ".join([DISCLAIMER, LINKED_IS_NOT_VERIFIED, *trace["notes"]]),
            "CREATION-TIME": self._changed,
            "REQ-IF-TOOL-ID": f"gbas-conformance {__version__}",
            "REQ-IF-VERSION": "1.0",
            "SOURCE-TOOL-ID": f"gbas-conformance {__version__}",
            "TITLE": f"GBAS requirements, {trace['edition']}",
        }
        yield '<?xml version="1.0" encoding="UTF-8"?>'
        yield '<REQ-IF xmlns="http://www.omg.org/spec/ReqIF/20110401/reqif.xsd" xmlns:xhtml="http://www.w3.org/1999/xhtml">'
        yield '<THE-HEADER><REQ-IF-HEADER IDENTIFIER="gbas-header">'
        yield from (f"<{tag}>{_xml(text)}</{tag}>" for tag, text in header.items())
        yield "</REQ-IF-HEADER></THE-HEADER><CORE-CONTENT><REQ-IF-CONTENT><DATATYPES>"
        yield f'<DATATYPE-DEFINITION-STRING {self._named("string", "String")} MAX-LENGTH="{_LONGEST_STRING}"/>'
        yield f"<DATATYPE-DEFINITION-XHTML {self._named('xhtml', 'Text')}/></DATATYPES>"
        yield from _section("SPEC-TYPES", self._types())
        yield from _section("SPEC-OBJECTS", self._objects())
        yield from _section("SPEC-RELATIONS", self._relations())
        yield from _section("SPECIFICATIONS", self._specifications())
        yield "</REQ-IF-CONTENT></CORE-CONTENT></REQ-IF>"

    def _named(self, identifier: str, name: str = "") -> str:
        long_name = f' LONG-NAME="{_xml(name)}"' if name else ""
        return f'IDENTIFIER="gbas-{identifier}" LAST-CHANGE="{self._changed}"{long_name}'

    def _types(self) -> Iterator[str]:
        for kind, attributes in _OBJECT_TYPES.items():
            yield f"<SPEC-OBJECT-TYPE {self._named(f'type-{kind}', kind.capitalize())}><SPEC-ATTRIBUTES>"
            for name in attributes:
                form = "XHTML" if name == _TEXT else "STRING"
                tag = f"ATTRIBUTE-DEFINITION-{form}"
                datatype = _reference("TYPE", f"DATATYPE-DEFINITION-{form}", form.lower())
                yield f"<{tag} {self._named(_attribute_id(kind, name), name)}>{datatype}</{tag}>"
            yield "</SPEC-ATTRIBUTES></SPEC-OBJECT-TYPE>"
        for kind, name in _RELATIONS.items():
            yield f"<SPEC-RELATION-TYPE {self._named(f'relation-to-{kind}', name)}/>"
        yield f"<SPECIFICATION-TYPE {self._named('type-specification', 'Specification')}/>"

    def _objects(self) -> Iterator[str]:
        for clause in self._trace["clauses"]:
            yield self._object("clause", f"clause-{clause['id']}", _clause_values(clause, self._trace["edition"]))
        for kind, name in self._targets:
            yield self._object(kind, _link_id(kind, name), [_link_id(kind, name), name])

    def _object(self, kind: str, identifier: str, texts: Iterable[str]) -> str:
        named = zip(_OBJECT_TYPES[kind], texts, strict=True)
        values = "".join(_value(kind, name, text) for name, text in named if text.strip())
        object_type = _reference("TYPE", "SPEC-OBJECT-TYPE", f"type-{kind}")
        return f"<SPEC-OBJECT {self._named(identifier)}><VALUES>{values}</VALUES>{object_type}</SPEC-OBJECT>"

    def _relations(self) -> Iterator[str]:
        for clause_id, kind, name in self._links:
            target = _link_id(kind, name)
            yield (
                f"<SPEC-RELATION {self._named(f'link-{clause_id}-{target}')}>"
                f"{_reference('SOURCE', 'SPEC-OBJECT', f'clause-{clause_id}')}"
                f"{_reference('TARGET', 'SPEC-OBJECT', target)}"
                f"{_reference('TYPE', 'SPEC-RELATION-TYPE', f'relation-to-{kind}')}</SPEC-RELATION>"
            )

    def _specifications(self) -> Iterator[str]:
        """Importers want each object in one specification, so a clause's classes are an attribute."""
        contents = {
            "Clauses": [f"clause-{clause['id']}" for clause in self._trace["clauses"]],
            "Code and tests": [_link_id(*target) for target in self._targets],
        }
        for name, objects in (each for each in contents.items() if each[1]):
            identifier = f"specification-{name.replace(' ', '-')}"
            yield f"<SPECIFICATION {self._named(identifier, name)}>"
            yield _reference("TYPE", "SPECIFICATION-TYPE", "type-specification")
            entries = (
                f"<SPEC-HIERARCHY {self._named(f'{identifier}-{each}')}>{_reference('OBJECT', 'SPEC-OBJECT', each)}"
                "</SPEC-HIERARCHY>"
                for each in objects
            )
            yield from _section("CHILDREN", entries)
            yield "</SPECIFICATION>"


def _tests(clause: TracedClause) -> list[str]:
    return [test for standing in clause["classes"].values() for test in standing["tests"]]


def _clause_values(clause: TracedClause, edition: str) -> list[str]:
    classes = clause["classes"]
    return [
        clause["id"],
        clause["title"],
        clause["statement"],
        clause["level"],
        ", ".join(classes),
        " ".join(demand_text(clause)),
        ", ".join(clause["verification"]),
        "; ".join(f"{name}: {', '.join(each['linked_to'])}" for name, each in classes.items()),
        "; ".join(f"{name}: {verdict_text(each)}" for name, each in classes.items() if each["verdict"]) or NO_RESULTS,
        " ".join(all_gaps_text(clause)),
        edition,
    ]


@lru_cache(maxsize=_REMEMBERED_VALUES)
def _value(kind: str, name: str, text: str) -> str:
    form = "XHTML" if name == _TEXT else "STRING"
    definition = _reference("DEFINITION", f"ATTRIBUTE-DEFINITION-{form}", _attribute_id(kind, name))
    if name == _TEXT:
        content = f"<THE-VALUE><xhtml:div>{_xml(text)}</xhtml:div></THE-VALUE>"
        return f"<ATTRIBUTE-VALUE-XHTML>{definition}{content}</ATTRIBUTE-VALUE-XHTML>"
    return f'<ATTRIBUTE-VALUE-STRING THE-VALUE="{_xml(text)}">{definition}</ATTRIBUTE-VALUE-STRING>'


def _section(tag: str, content: Iterable[str]) -> Iterator[str]:
    yield from (f"<{tag}>", *content, f"</{tag}>")


def _reference(role: str, tag: str, identifier: str) -> str:
    return f"<{role}><{tag}-REF>gbas-{identifier}</{tag}-REF></{role}>"


def _attribute_id(kind: str, name: str) -> str:
    return f"{kind}-attribute-{name.replace(' ', '-')}"


def _link_id(kind: str, name: str) -> str:
    return f"{kind}-{hashlib.sha256(name.encode()).hexdigest()[:16]}"


def _xml(text: str) -> str:
    return html.escape(printable(text))
