"""Risk trees as a budget file writes them."""

import math
from dataclasses import dataclass, field
from typing import Any

from conformance.core.yaml_file import Document
from conformance.studies.budgets.formulas import evaluate, seconds
from conformance.studies.input_file import entries, name_of, placed_at
from gbas_ref.analysis.risk_trees import Risk

MAX_RISKS = 2000
MAX_ITEMS_VOTING = 500

_KINDS = ("probability", "mean_time_between", "any", "all")


@dataclass
class RiskBudget:
    """`trees` gives each tree its exposure time, and `entries` each node its place in the file."""

    inputs: dict[str, float] = field(default_factory=dict)
    trees: dict[Risk, float] = field(default_factory=dict)
    entries: dict[Risk, Document] = field(default_factory=dict)


def read_risk_budget(file: Document) -> RiskBudget:
    budget = RiskBudget()
    for name in file.data.get("inputs", {}):
        budget.inputs[name] = _number(file.at("inputs"), name, budget)
    for entry in entries(file, "trees"):
        if (exposure_s := _seconds(entry, "exposure")) is None:
            raise entry.error("a tree needs its `exposure`, such as 15 s or 1 h")
        budget.trees[_risk(entry, budget)] = exposure_s
    return budget


def _risk(entry: Document, budget: RiskBudget) -> Risk:
    data = entry.data
    if len(kinds := [kind for kind in _KINDS if kind in data]) != 1:
        raise entry.error(f"a risk needs exactly one of {', '.join(_KINDS)}")
    if "per" in data and kinds != ["probability"]:
        raise entry.error("`per` goes only with `probability`; a gate takes `window` or `during`", ["per"])
    if len(budget.entries) > MAX_RISKS:
        raise entry.error(f"more than the limit of {MAX_RISKS} risks")
    own: dict[str, Any]
    if between_s := _seconds(entry, "mean_time_between"):
        # Failures come at random, so the chance of at least one in the mean time is 1 − 1/e.
        own = {"probability": -math.expm1(-1), "per_s": between_s}
    elif "probability" in data:
        own = {"probability": _number(entry, "probability", budget), "per_s": _seconds(entry, "per")}
        if not 0 <= own["probability"] <= 1:
            raise entry.error(f"the probability is {own['probability']:g}; it must be from 0 to 1", ["probability"])
    else:
        own = {"gate": kinds[0], "children": tuple(_child(each, budget) for each in entries(entry, kinds[0]))}
    count, needed = _number(entry, "count", budget) if "count" in data else 1, int(data.get("at_least", 1))
    if count < needed or count % 1 or (needed > 1 and count > MAX_ITEMS_VOTING):
        limits = f"from {needed} to {MAX_ITEMS_VOTING}" if needed > 1 else "of 1 or more"
        raise entry.error(f"the count is {count:g}; it must be a whole number {limits}", ["count"])
    times: dict[str, Any] = {"during_s": _seconds(entry, "during"), "window_s": _seconds(entry, "window")}
    risk = Risk(name=name_of(entry), count=count, at_least=needed, **times, **own)
    budget.entries[risk] = entry
    return risk


def _child(entry: Document, budget: RiskBudget) -> Risk:
    if "exposure" in entry.data:
        raise entry.error("only a whole tree has an `exposure`; a branch takes `during`", ["exposure"])
    return _risk(entry, budget)


def _number(entry: Document, key: str, budget: RiskBudget) -> float:
    with placed_at(entry, [key]):
        return evaluate(entry.data[key], budget.inputs)


def _seconds(entry: Document, key: str) -> float | None:
    with placed_at(entry, [key]):
        return seconds(str(entry.data[key])) if key in entry.data else None
