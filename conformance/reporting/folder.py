"""The output folder of a run."""

import json
from pathlib import Path

from conformance.core.output import write_files
from conformance.reporting.allure import allure_files
from conformance.reporting.junit import junit_xml
from conformance.reporting.run_matrix import run_matrix
from conformance.reporting.run_report import run_report
from conformance.running.results import Results


def write_output(results: Results, folder: Path) -> None:
    files = {
        **{f"allure-results/{name}": text for name, text in allure_files(results).items()},
        **{f"{name.replace(' ', '-')}.md": run_matrix(results, name) for name in results["classes"]},
        "report.html": run_report(results),
        "junit.xml": junit_xml(results),
        "results.json": json.dumps(results, indent=1, allow_nan=False) + "\n",
    }
    write_files(folder, files, owner="run")
