"""What `pytest conformance --alluredir` tells Allure of each case as it is run."""

import html
import json

import allure

from conformance.core.printable import printable
from conformance.reporting.allure import SEVERITY
from conformance.running.plan import PlannedCase

_PLOT = "plot"


def describe_to_allure(planned: PlannedCase) -> None:
    record, finding = planned.record, planned.finding
    classes = [target.name for target in planned.targets]
    allure.dynamic.title(printable(f"{record.id} {record.title}: {planned.case.name}"))
    allure.dynamic.description_html(html.escape(record.statement))
    labels = {
        **{"epic": classes, "feature": [record.section], "story": [record.id]},
        **{"parentSuite": [", ".join(classes)], "suite": [record.section], "subSuite": [record.id]},
        **{"severity": [SEVERITY[record.level]], "tag": [str(finding.outcome)]},
    }
    for name, values in labels.items():
        allure.dynamic.label(name, *values)
    shown = {"outcome": str(finding.outcome), "message": finding.message, **_request(planned), **finding.details}
    evidence = json.dumps({key: value for key, value in shown.items() if key != _PLOT}, indent=1)
    allure.attach(evidence, "evidence", allure.attachment_type.JSON)


def _request(planned: PlannedCase) -> dict[str, object]:
    """A finding keeps these only where something went wrong."""
    case = planned.case
    return {name: getattr(case, name) for name in ("operation", "params", "expected", "source") if hasattr(case, name)}
