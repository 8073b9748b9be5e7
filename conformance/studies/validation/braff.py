"""Braff, "LAAS Performance for Terminal Area Navigation" (2001)."""

from conformance.core.yaml_file import load_yaml
from conformance.studies.budgets.risk_file import read_risk_budget
from conformance.studies.validation.figures import EXAMPLES, Figure, Section, arithmetic

_ROUNDED = "The paper rounds the arguments of its normal tails before it looks them up."
_CARRIED = "The paper carries on with the VDB's risk rounded to 3.5e-6."


def example_risks(name: str) -> dict[str, float]:
    """The inputs and the branches of an example budget, by name."""
    budget = read_risk_budget(load_yaml(EXAMPLES / "budgets" / name))
    nodes = [node for tree, exposure_s in budget.trees.items() for node in tree.walk(exposure_s)]
    return budget.inputs | {risk.name: risk.over(exposure_s) for risk, exposure_s, _ in nodes}


def sections() -> list[Section]:
    risk = example_risks("terminal-area.yaml")
    source = "Calculated by [terminal-area.yaml](../examples/budgets/terminal-area.yaml). Risks are for one hour."
    return [
        Section(
            "Braff (2001), Table 1 and Appendix A: integrity",
            f"{source} The paper gives H0 and H1 without their working; we take the tail of a circular normal "
            "error, with a new sample every 100 s for H0 and Appendix B's receiver failure rate for H1.",
            [*_protection_levels(risk), *arithmetic(*_integrity(risk))],
        ),
        Section(
            "Braff (2001), Table 2 and Appendix B: continuity",
            f"{source} Two slips in the paper's text are read as its results need: B-5 has six failure classes and "
            "not three, and B-6 does not divide its rate by the number of receivers.",
            arithmetic(*_continuity(risk)),
        ),
    ]


def _protection_levels(risk: dict[str, float]) -> list[Figure]:
    return [
        Figure("Fault free (H0)", "<1e-20", risk["Fault free (H0)"]),
        Figure("One reference receiver (H1)", "~1e-10", risk["One reference receiver (H1)"]),
    ]


def _integrity(risk: dict[str, float]) -> list[Figure]:
    remainder = 1e-7 - (risk["Integrity"] - risk["Other failures"])
    return [
        Figure("Monitor noise at acquisition (A-4)", "0.527", risk["noise_acquisition"]),
        Figure("Monitor noise in operation (A-4)", "0.563", risk["noise_operation"]),
        Figure("P_md at acquisition", "2.6e-15", risk["p_md_acquisition"], _ROUNDED),
        Figure("P_md in operation", "1.7e-12", risk["p_md_operation"], _ROUNDED),
        Figure("One class at acquisition", "4.3e-20", risk["At acquisition"], "The paper multiplies its rounded P_md."),
        Figure("One class in operation, for 150 s", "1.2e-18", risk["In operation"] / 24),
        Figure("Ranging sources", "2e-15", risk["Ranging sources"]),
        Figure("VDB message corruption", "~1e-9", risk["VDB message corruption"]),
        Figure("Left for other failures (the text; Table 1 misprints it)", "0.99e-7", remainder),
        Figure("The same, for 150 s", "0.41e-8", remainder / 24),
        Figure("Total", "1e-7", risk["Integrity"]),
    ]


def _continuity(risk: dict[str, float]) -> list[Figure]:
    vdb = risk["The VDB fails"]
    return [
        Figure("VDB failure without RAIM (B-1)", "3.4e-6", vdb * risk["No RAIM (B-1)"]),
        Figure(
            "VDB failure with detection only (B-2)",
            "0.97e-7",
            vdb * risk["RAIM cannot exclude a failure (B-2)"],
            "The paper's own factors, 2.64e-4 × 0.165 × 1.8e-4 × 12, give 0.94e-7.",
        ),
        Figure("VDB failure", "3.5e-6", risk["VDB failure"]),
        Figure("Two receivers fail (B-3)", "3.9e-10", risk["Two receivers fail (B-3)"]),
        Figure("False detection of one satellite (B-5)", "1.44e-5", risk["False detection of one satellite"]),
        Figure("Critical satellite factor", "5.69e-3", risk["critical_satellites"]),
        Figure("Receivers and other false detections", "8.2e-8", risk["Receivers and other false detections"]),
        Figure("Two receivers excluded (B-6)", "1.73e-9", risk["Two receivers are excluded (B-6)"]),
        Figure("Sigma monitor", "2.2e-11", risk["Sigma monitor"]),
        Figure("B value false detection", "2.14e-8", risk["b_value_alarm"]),
        Figure("One receiver excluded (B-7)", "1.09e-12", risk["One receiver is excluded (B-7)"]),
        Figure("B value monitor (B-8)", "~1e-16", risk["B value monitor"]),
        Figure("Due to the station", "3.58e-6", risk["Due to the station"], _CARRIED),
        Figure("Satellite loss (B-9)", "1.02e-6", risk["Satellite loss"]),
        Figure("Total", "4.6e-6", risk["Continuity"]),
    ]
