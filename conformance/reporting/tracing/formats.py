"""The files of a trace, by format."""

import json
from collections.abc import Callable, Iterable, Mapping
from datetime import datetime
from typing import NamedTuple

from conformance.reporting.tracing.as_markdown import markdown_files
from conformance.reporting.tracing.as_page import page
from conformance.reporting.tracing.as_reqif import reqif
from conformance.reporting.tracing.as_tables import csv_files, workbook
from conformance.reporting.tracing.model import Trace

Files = Mapping[str, str | bytes]
REQIF_FILE = "trace.reqif"


def _json(trace: Trace) -> str:
    """One clause or link a line, so that a diff is readable."""

    def text(value: object) -> str:
        return (
            "[\n" + ",\n".join(map(json.dumps, value)) + "\n]"
            if isinstance(value, list) and value
            else json.dumps(value)
        )

    return "{\n" + ",\n".join(f'"{key}": {text(value)}' for key, value in trace.items()) + "\n}\n"


class Times(NamedTuple):
    """For the formats that must carry a time: when the inputs last changed, and the ReqIF that is being replaced."""

    inputs_changed: datetime
    now: datetime
    earlier_reqif: str = ""


FORMATS: dict[str, Callable[[Trace, Times], Files]] = {
    "html": lambda trace, _: {"trace.html": page(trace)},
    "md": lambda trace, _: markdown_files(trace),
    "csv": lambda trace, _: csv_files(trace),
    "xlsx": lambda trace, times: {"trace.xlsx": workbook(trace, times.inputs_changed)},
    "json": lambda trace, _: {"trace.json": _json(trace)},
    "reqif": lambda trace, times: {REQIF_FILE: reqif(trace, times.now, times.earlier_reqif)},
}


def trace_files(trace: Trace, formats: Iterable[str], times: Times) -> Files:
    return {name: content for each in formats for name, content in FORMATS[each](trace, times).items()}
