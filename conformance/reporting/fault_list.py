"""Each distinct fault of a run once, with the clauses that it touches."""

from collections.abc import Sequence
from textwrap import shorten
from typing import NamedTuple

from conformance.running.results import GAPS, Results, clause_results

_MOST_CLAUSES = 8
_LONGEST = 200


class ListedFault(NamedTuple):
    """`clause` is the first that it fails. `example` is empty where it would repeat `what`."""

    what: str
    clause: str
    example: str
    touches: str


def listed_faults(results: Results) -> list[ListedFault]:
    unshown = {clause_id for _, clause_id, result in clause_results(results) if result["verdict"] in GAPS}
    listed = []
    for fault in results.get("faults", ()):
        touches = f"It fails {_named(fault['fails'])}."
        if waiting := [each for each in fault["obscures"] if each in unshown]:
            touches += f" {_named(waiting)} cannot be shown until it is mended."
        message = results["cases"][fault["cases"][0]]["message"]
        what, example = (shorten(each, _LONGEST, placeholder=" …") for each in (fault["what"], message))
        listed.append(
            ListedFault(what, fault["fails"][0], "" if example == what else f"For example: {example}", touches)
        )
    return listed


def _named(clauses: Sequence[str]) -> str:
    more = f" and {len(clauses) - _MOST_CLAUSES} more" if len(clauses) > _MOST_CLAUSES else ""
    return ", ".join(clauses[:_MOST_CLAUSES]) + more
