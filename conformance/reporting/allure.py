"""Allure results: a test for each clause of each class, with its cases as steps."""

import html
import json
import uuid
from typing import Any

from conformance.core.printable import printable
from conformance.reporting.wording import clause_notes, failed_cases, failure_text, subject_text
from conformance.running.results import BAD, ClauseResult, Results, clause_results

_STATUS = {"pass": "passed", "declared": "passed", "fail": "failed", "error": "broken"}
SEVERITY = {"shall": "critical", "should": "minor", "guidance": "trivial"}


def allure_files(results: Results) -> dict[str, str]:
    environment = {
        "subject": subject_text(results),
        "edition": results["edition"],
        "suite": results["suite_version"],
    }
    files = {
        "environment.properties": "".join(f"{key}={json.dumps(text)[1:-1]}\n" for key, text in environment.items())
    }
    tests = [_problem(number, text) for number, text in enumerate(results["problems"])]
    tests += [_test(results, *each) for each in clause_results(results) if each[-1]["verdict"] != "not-applicable"]
    return files | {f"{test['uuid']}-result.json": json.dumps(test) for test in tests}


def _problem(number: int, text: str) -> dict[str, Any]:
    """Such as an adapter that did not start, which would otherwise show only as skipped clauses."""
    identity, name = str(uuid.uuid5(uuid.NAMESPACE_OID, f"subject/{number}")), "The subject can be judged"
    labels = {"parentSuite": "subject", "epic": "subject", "severity": "blocker"}
    return {
        **{"uuid": identity, "historyId": identity, "name": name, "fullName": name},
        "status": "broken",
        "statusDetails": {"message": printable(text)},
        "labels": [{"name": key, "value": value} for key, value in labels.items()],
        "stage": "finished",
    }


def _test(results: Results, class_name: str, clause_id: str, result: ClauseResult) -> dict[str, Any]:
    heading, verdict = results["clauses"][clause_id], result["verdict"]
    name = f"{clause_id} {heading['title']}"
    identity = str(uuid.uuid5(uuid.NAMESPACE_OID, f"{class_name}/{clause_id}"))
    labels = {
        **{"parentSuite": class_name, "suite": heading["section"], "subSuite": clause_id},
        **{"epic": class_name, "feature": heading["section"], "story": clause_id},
        **{"severity": SEVERITY[heading["level"]], "tag": verdict},
    }
    is_warning = verdict in BAD and heading["level"] != "shall"
    return {
        "uuid": identity,
        "historyId": identity,
        "name": name,
        "fullName": f"{class_name} {name}",
        "status": "skipped" if is_warning else _STATUS.get(verdict, "skipped"),
        "statusDetails": {
            "message": printable(" ".join([f"{verdict}.", *clause_notes(results, result)])),
            "trace": "\n\n".join(map(failure_text, failed_cases(results, result))),
        },
        "descriptionHtml": html.escape(heading["statement"]),
        "labels": [{"name": key, "value": value} for key, value in labels.items()],
        "steps": [
            {
                "name": results["cases"][case_id]["name"],
                "status": _STATUS.get(outcome, "skipped"),
                "stage": "finished",
            }
            for case_id, outcome in result.get("cases", {}).items()
        ],
        "stage": "finished",
    }
