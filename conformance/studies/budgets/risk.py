"""The report of a budget of integrity or continuity risk."""

from collections import defaultdict
from typing import Any

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.targets import parse_target
from conformance.core.yaml_file import Document, as_written
from conformance.reporting.plots import Plot
from conformance.studies.budgets.formulas import duration_text
from conformance.studies.budgets.risk_file import read_risk_budget
from conformance.studies.budgets.risk_limits import Comparison, compare
from conformance.studies.input_file import entries, name_of, placed_at
from conformance.studies.report import Cell, Report, Table, plot, series
from conformance.subjects.evidence.writing import claim
from gbas_ref.analysis.risk_trees import Risk

_METHOD = (
    "Every probability and rate is the budget's own; only the arithmetic is checked.",
    "Rates are constant, and each is converted to the exposure time before the gates are worked out.",
    "Alternatives add. Events that must coincide are independent, and none is repaired within the exposure time.",
    "A probability with no time, where it must coincide with a rate, is taken as one on demand.",
)
_MOST_PLOTS = 12
_MOST_BARS = 30
_LOG_SCALE_SPREAD = 100


def report(file: Document, catalogue: Catalogue, document: str) -> Report:
    budget = read_risk_budget(file)
    nodes = [node for tree, exposure_s in budget.trees.items() for node in tree.walk(exposure_s)]
    in_windows = {inner for risk, own_s, _ in nodes if risk.window_s for inner, _, depth in risk.walk(own_s) if depth}
    comparisons = [
        compare(risk, exposure_s, each, catalogue, risk in in_windows)
        for risk, exposure_s, _ in nodes
        for each in entries(budget.entries[risk], "claims")
    ]
    notes = [
        f"{risk.name}: {as_written(note)}" for risk, *_ in nodes if (note := budget.entries[risk].data.get("note"))
    ]
    inputs = ", ".join(f"{name} {value:.6g}" for name, value in budget.inputs.items())
    beyond = [each for each in comparisons if not each.is_within]
    problems = [*(f"{each.name} exceeds the limit of {each.record.id}." for each in beyond), *_doubts(comparisons)]
    all_well = "Every risk claimed is within its limit." if comparisons else "The budget claims no clause."
    rows: list[list[Cell]] = [
        ["· " * depth + risk.name, _rule(risk), duration_text(exposure_s), risk.over(exposure_s)]
        for risk, exposure_s, depth in nodes
    ]
    trees = list(budget.trees.items())[:_MOST_PLOTS]
    return Report(
        title=name_of(file, "Risk budget"),
        conclusions=problems or [all_well],
        tables={
            "risks": Table("Risks", {"Risk": "", "Rule": "", "Exposure": "", "Probability": ".2e"}, rows),
            "limits": _limits_table(comparisons),
        },
        plots={f"tree-{number}": _plot(*tree, comparisons) for number, tree in enumerate(trees, start=1)},
        assumptions=[*_METHOD, *([f"Inputs: {inputs}."] if inputs else []), *notes],
        claims=_claims(comparisons, document),
        classes=_classes(file),
        within_limits=not beyond,
    )


def _rule(risk: Risk) -> str:
    many = f"{risk.at_least} of {risk.count:g}" if risk.at_least > 1 else f"{risk.count:g} ×" * (risk.count != 1)
    window = f"in each {duration_text(risk.window_s)}" if risk.window_s else ""
    return " ".join(filter(None, (many, risk.gate, window)))


def _limits_table(comparisons: list[Comparison]) -> Table:
    columns = {"Clause": "", "Risk": "", "Exposure": "", "Probability": ".3e", "Limit": "", "Result": ""}
    rows: list[list[Cell]] = [
        [
            *(each.record.id, each.name, duration_text(each.exposure_s), each.risk, str(each.limit)),
            "open" if each.doubt else "within" if each.is_within else "exceeds",
        ]
        for each in comparisons
    ]
    return Table("Against the limits", columns, rows)


def _plot(tree: Risk, exposure_s: float, comparisons: list[Comparison]) -> Plot:
    """The branches that are alternatives, since a factor of a product is no risk of its own."""
    shown = {tree.name: tree.over(exposure_s)}
    alternatives = {child for risk, *_ in tree.walk(exposure_s) if risk.gate == "any" for child in risk.children}
    for risk, own_s, depth in tree.walk(exposure_s):
        if risk in alternatives and depth <= 2 and len(shown) < _MOST_BARS:
            shown[f"{risk.name[:50]} ({len(shown)})" if risk.name in shown else risk.name] = risk.over(own_s)
    shown = {name: risk for name, risk in shown.items() if risk > 0}
    limits = {each.name: each.limit.value for each in comparisons if shown.get(each.name) == each.risk}
    wide = max(shown.values(), default=0) > _LOG_SCALE_SPREAD * min(shown.values(), default=0)
    return plot(
        f"{tree.name}, over {duration_text(exposure_s)}",
        "",
        "Probability",
        series("Risk", [name[:60] for name in shown], list(shown.values()), "points" if wide else "bars"),
        series("Limit", [name[:60] for name in limits], list(limits.values()), "limit"),
        log=wide,
    )


def _claims(comparisons: list[Comparison], document: str) -> list[dict[str, Any]]:
    """One for each part. Where two branches claim one figure, the larger risk stands. One in doubt fails nothing."""
    by_part: dict[tuple[str, str], list[Comparison]] = defaultdict(list)
    for each in sorted(comparisons, key=lambda each: each.risk):
        by_part[each.record.id, each.part].append(each)
    return [
        claim(
            clause,
            part=part if len(found[0].record.parts) > 1 else None,
            document=document,
            figures={each.figure: (each.risk, each.limit.unit) for each in found if each.is_within or not each.doubt},
            status="partial" if _doubts(found) else "met",
            note=" ".join(
                [*(f"{each.name}, over {duration_text(each.exposure_s)}." for each in found), *_doubts(found), *_METHOD]
            ),
        )
        for (clause, part), found in sorted(by_part.items())
    ]


def _doubts(comparisons: list[Comparison]) -> list[str]:
    return [f"{each.name} does not settle {each.record.id}: {each.doubt}." for each in comparisons if each.doubt]


def _classes(file: Document) -> list[str]:
    if "class" not in file.data:
        return []
    with placed_at(file, ["class"]):
        parse_target(file.data["class"], {})
    return [file.data["class"]]
