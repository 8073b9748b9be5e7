"""What a record says, apart from how it is laid out, and a fingerprint of what it demands."""

import hashlib
import json
from dataclasses import asdict
from typing import Any

from conformance.catalogue.records import Limit, Record

# What a clause demands, as against what it is called and how we check it
NORMATIVE_KEYS = (
    "statement",
    "level",
    "applies_to",
    "when",
    "verification",
    "interpretation",
    "follows",
    "parameters",
    "parts",
)

_SETS = ("applies_to", "verification", "follows", "figures", "by")
_DIGITS = 16


def content(record: Record | None) -> dict[str, Any]:
    """The record without what is only its layout: the order of a set, the folding of text, the form of a limit."""
    if record is None:
        return {}
    data = {key: value for key, value in record.document.data.items() if key != "id"}
    data["parameters"] = {**record.parameters, **record.limits}
    data["parts"] = {name: _tidied(part) for name, part in data.get("parts", {}).items()}
    data["cases"] = {case["name"]: case for case in record.cases}
    return {key: value for key, value in _tidied(data).items() if value}


def _tidied(data: dict[str, Any]) -> dict[str, Any]:
    return {
        key: sorted(set(value)) if key in _SETS else " ".join(value.split()) if isinstance(value, str) else value
        for key, value in data.items()
    }


def fingerprint(record: Record) -> str:
    """Listed cases count too, because their expected values are the standard's."""
    kept = {key: value for key, value in content(record).items() if key in (*NORMATIVE_KEYS, "cases")}
    return hashlib.sha256(json.dumps(_canonical(kept), sort_keys=True).encode()).hexdigest()[:_DIGITS]


def _canonical(value: Any) -> Any:
    """5 and 5.0 are one number, and the order of a mapping means nothing."""
    if isinstance(value, Limit):
        return _canonical(asdict(value))
    if isinstance(value, dict):
        return {str(key): _canonical(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_canonical, value))
    return int(value) if isinstance(value, float) and value.is_integer() else value
