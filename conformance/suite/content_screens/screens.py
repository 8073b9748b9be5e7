"""All the screens, and their observations gathered into one finding for each part of a clause."""

from collections import defaultdict
from dataclasses import replace

from conformance.core.discovery import modules_of
from conformance.core.findings import Finding, Outcome, combined
from conformance.suite.content_screens.screening import Screen, Screened

_MOST_FAILURES_TOLD = 3


def findings_of(screened: Screened) -> dict[tuple[str, str], Finding]:
    """By clause and part. Each function of this package that is named `screen_…` is a screen."""
    screens: list[Screen] = [
        function
        for module in modules_of("conformance.suite.content_screens")
        for name, function in vars(module).items()
        if name.startswith("screen_")
    ]
    found = defaultdict(list)
    for screen in screens:
        for clause_id, finding, part in screen(screened):
            found[clause_id, part].append(finding)
    return {key: _as_one(findings) for key, findings in found.items()}


def _as_one(findings: list[Finding]) -> Finding:
    """Where several doubts have one name, the first speaks for the rest."""
    whole = combined(findings)
    messages = list(dict.fromkeys(each.message for each in findings if each.message and each.outcome == whole.outcome))
    if whole.outcome == Outcome.FAIL and len(messages) > _MOST_FAILURES_TOLD:
        messages[_MOST_FAILURES_TOLD:] = [f"and {len(messages) - _MOST_FAILURES_TOLD} more"]
    first = {each.name: each for each in reversed(whole.doubts)}
    return replace(
        whole, message="; ".join(messages), doubts=[each for each in whole.doubts if first[each.name] is each]
    )
