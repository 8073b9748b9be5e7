"""Writing an evidence file, for the commands whose results are evidence."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import yaml

from conformance.core.printable import printable
from conformance.subjects.evidence.claims import FORMAT, parse_evidence


class _Dumper(yaml.SafeDumper):
    """A file's name may hold a byte that is no character, which YAML has no way to write."""


_Dumper.add_representer(str, lambda dumper, text: dumper.represent_str(printable(text)))


def claim(
    clause: str,
    *,
    document: str,
    part: str | None = None,
    figures: Mapping[str, tuple[float, str]] | None = None,
    status: str = "met",
    note: str = "",
) -> dict[str, Any]:
    """Each figure is its value and its unit. It is written in full, since rounding could carry it over a limit."""
    entry = {
        "clause": clause,
        "part": part,
        "document": document,
        "status": status,
        "note": note,
        "figures": {name: {"value": float(value), "unit": unit} for name, (value, unit) in (figures or {}).items()},
    }
    return {key: value for key, value in entry.items() if value}


def evidence_text(
    claims: Iterable[Mapping[str, Any]],
    *,
    name: str,
    classes: Iterable[str] = (),
    conditions: Mapping[str, bool] | None = None,
    equipment: Mapping[str, Any] | None = None,
    made_for: Mapping[str, Any] | None = None,
) -> str:
    """The file's content, which has been read back to be sure that it is well formed.

    `equipment` names the station, and `made_for` has what the analysis assumed of it.
    """
    heading = {"format": FORMAT, "name": name, "class": list(classes), "conditions": dict(conditions or {})}
    heading |= {"equipment": _plain(equipment or {}), "made_for": _plain(made_for or {})}
    data = {key: value for key, value in heading.items() if value} | {"claims": [dict(each) for each in claims]}
    text = yaml.dump(data, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=120)
    parse_evidence(text.encode(errors="replace"), Path("the evidence to be written"))
    return text


def _plain(facts: Mapping[str, Any]) -> Any:
    """Without what is not known, and with NumPy's numbers as Python's."""
    known = {name: value for name, value in facts.items() if value not in (None, "", [], ())}
    return json.loads(json.dumps(known, default=lambda number: number.item()))
