"""The report of an ionosphere budget."""

from conformance.catalogue.catalogue import Catalogue
from conformance.core.yaml_file import Document
from conformance.studies.input_file import name_of
from conformance.studies.ionosphere_budget.assumptions import assumptions
from conformance.studies.ionosphere_budget.budget_file import read_budget
from conformance.studies.ionosphere_budget.gast_c import gast_c_report
from conformance.studies.ionosphere_budget.gast_d import gast_d_report
from conformance.studies.ionosphere_budget.linked_study import study_text
from conformance.studies.ionosphere_budget.worst_wedges import LEGEND
from conformance.studies.report import Report

STUDY_FILE = "study.yaml"


def report(file: Document, catalogue: Catalogue, document: str) -> Report:
    budget = read_budget(file, catalogue)
    results = [gast_d_report(budget, document)] if budget.has_gast_d else []
    if budget.gast_c and budget.study:
        results.append(gast_c_report(budget, budget.study.request))
    halves = [half for half, _ in results]
    station = {name: value for _, parameters in results for name, value in parameters.items()}
    handed_on = f"{STUDY_FILE} carries these parameters to `gbas availability`."
    return Report(
        title=name_of(file, "Ionosphere budget"),
        conclusions=[*(line for half in halves for line in half.conclusions), handed_on],
        tables={name: each for half in halves for name, each in half.tables.items()},
        plots={name: each for half in halves for name, each in half.plots.items()},
        series={name: each for half in halves for name, each in half.series.items()},
        files={STUDY_FILE: study_text(budget.study, budget.thresholds_m, station)},
        assumptions=[*assumptions(budget), *(line for half in halves for line in half.assumptions), LEGEND],
        claims=[each for half in halves for each in half.claims],
        classes=[each for half in halves for each in half.classes],
        equipment=budget.study.request.equipment if budget.study else {},
        made_for={name: each for half in halves for name, each in half.made_for.items()},
        within_limits=all(half.within_limits for half in halves),
    )
