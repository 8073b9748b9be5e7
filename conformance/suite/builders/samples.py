"""Inputs made from a sample and a few changes."""

import json
from collections.abc import Mapping
from typing import Any

from conformance.core.protocol import Json


def changed(sample: Mapping[str, Any], changes: Mapping[str, Any]) -> Json:
    """A copy with each dotted path set, in order. `measurements.0.prc_m` is one item, and `sources.*.iod` all."""
    result: Json = _copy(sample)
    for path, value in changes.items():
        _set(result, path.split("."), value)
    return result


def _set(container: Any, path: list[str], value: Any) -> None:
    step, *rest = path
    keys: list[Any] = [step]
    if isinstance(container, list):
        keys = list(range(len(container))) if step == "*" else [int(step)]
    for key in keys:
        if rest:
            _set(container[key], rest, value)
        else:
            container[key] = _copy(value)


def _copy(value: Any) -> Any:
    """Unlike `deepcopy`, this also separates the parts that YAML aliases share."""
    return json.loads(json.dumps(value))
