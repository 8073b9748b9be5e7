"""The files of a trace, by format."""

import json
from collections.abc import Callable, Iterable, Mapping
from datetime import datetime

from conformance.reporting.tracing.as_markdown import markdown_files
from conformance.reporting.tracing.as_page import page
from conformance.reporting.tracing.as_reqif import reqif
from conformance.reporting.tracing.as_tables import csv_files, workbook
from conformance.reporting.tracing.model import Trace

Files = Mapping[str, str | bytes]


def _json(trace: Trace) -> str:
    """One clause or link a line, so that a diff is readable."""

    def text(value: object) -> str:
        return (
            "[\n" + ",\n".join(map(json.dumps, value)) + "\n]"
            if isinstance(value, list) and value
            else json.dumps(value)
        )

    return "{\n" + ",\n".join(f'"{key}": {text(value)}' for key, value in trace.items()) + "\n}\n"


FORMATS: dict[str, Callable[[Trace, datetime], Files]] = {
    "html": lambda trace, _: {"trace.html": page(trace)},
    "md": lambda trace, _: markdown_files(trace),
    "csv": lambda trace, _: csv_files(trace),
    "xlsx": lambda trace, changed: {"trace.xlsx": workbook(trace, changed)},
    "json": lambda trace, _: {"trace.json": _json(trace)},
    "reqif": lambda trace, changed: {"trace.reqif": reqif(trace, changed)},
}


def trace_files(trace: Trace, formats: Iterable[str], changed: datetime) -> Files:
    """`changed` is when the inputs last did, for the formats that must carry a time."""
    return {name: content for each in formats for name, content in FORMATS[each](trace, changed).items()}
