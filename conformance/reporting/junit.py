"""JUnit XML: a suite for each class and a test for each clause that applies.

Only `pass` and `declared` show as passed, and only a "shall" can show as failed.
"""

from xml.etree import ElementTree

from conformance.core.printable import printable
from conformance.reporting.wording import clause_notes, failed_cases, failure_text
from conformance.running.results import BAD, COMPLETE, ClauseResult, Results

_COUNTED = {"failures": "failure", "errors": "error", "skipped": "skipped"}


def junit_xml(results: Results) -> str:
    root = ElementTree.Element("testsuites", name="gbas-conformance")
    for problem in results["problems"]:
        suite = ElementTree.SubElement(root, "testsuite", name="subject")
        test = ElementTree.SubElement(suite, "testcase", classname="subject", name="can be judged")
        ElementTree.SubElement(test, "error", message=printable(problem))
    for class_name, class_result in results["classes"].items():
        suite = ElementTree.SubElement(root, "testsuite", name=class_name)
        for clause_id, result in class_result["clauses"].items():
            if result["verdict"] != "not-applicable":
                suite.append(_test(results, class_name, clause_id, result))
    for group in (root, *root):
        group.set("tests", str(len(group.findall(".//testcase"))))
        for attribute, tag in _COUNTED.items():
            group.set(attribute, str(len(group.findall(f".//{tag}"))))
    # Jenkins's xUnit schema allows this only on a suite.
    del root.attrib["skipped"]
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + ElementTree.tostring(root, encoding="unicode") + "\n"


def _test(results: Results, class_name: str, clause_id: str, result: ClauseResult) -> ElementTree.Element:
    heading, verdict = results["clauses"][clause_id], result["verdict"]
    test = ElementTree.Element("testcase", classname=class_name, name=printable(f"{clause_id} {heading['title']}"))
    message = printable(" ".join([f"{verdict}.", *clause_notes(results, result)]))
    if verdict in COMPLETE:
        ElementTree.SubElement(test, "system-out").text = message
        return test
    tag = "skipped"
    if verdict in BAD and heading["level"] == "shall":
        tag = "failure" if verdict == "fail" else "error"
    elif verdict in BAD:
        message = f"warning ({heading['level']}): {message}"
    ElementTree.SubElement(test, tag, message=message).text = "\n\n".join(
        map(failure_text, failed_cases(results, result))
    )
    return test
