"""Which clauses have changed since a run judged them."""

import json
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from conformance.catalogue.catalogue import BASELINE, Catalogue
from conformance.catalogue.content import fingerprint
from conformance.catalogue.records import Record, standard_order
from conformance.running.results import Results

_MOST_LISTED = 8
_AMENDED = re.compile(r" covers only (.*?); every other clause is as in ")


@dataclass(frozen=True)
class ChangesSince:
    """`changed` holds the added clauses too, and those that take their verdict from a changed one.

    Results with no fingerprints, judged by a user's own records, leave some doubt: they are not `certain`.
    """

    changed: frozenset[str] = frozenset()
    withdrawn: frozenset[str] = frozenset()
    certain: bool = True

    def notes(self, applicable: set[str]) -> list[str]:
        notes = []
        if changed := self.changed & applicable:
            notes.append(f"These clauses have changed since the run, so run the subject again: {_listed(changed)}.")
        if self.withdrawn:
            notes.append(f"These clauses were judged in the run, and have no record now: {_listed(self.withdrawn)}.")
        if not self.certain:
            notes.append(
                "The results were judged by your own records, and do not say what each demanded. Every clause that "
                "may differ is marked as changed, though it may be as it was in the run."
            )
        return notes


def changes_since(results: Results, catalogue: Catalogue) -> ChangesSince:
    judged = results["clauses"]
    if results["catalogue_sha256"] == catalogue.sha256 and list(judged) == [record.id for record in catalogue]:
        return ChangesSince()
    edition = _first_release()["edition_by_sha256"].get(results["catalogue_sha256"])
    shipped = _first_release()["fingerprints"][BASELINE] | _first_release()["fingerprints"][edition or BASELINE]
    certain = edition is not None or all("fingerprint" in heading for heading in judged.values())
    unknown = set() if certain else _judged_by_own_records(results)

    def has_changed(record: Record) -> bool:
        then = judged.get(record.id)
        return (
            then is None
            or record.id in unknown
            or then.get("fingerprint", shipped.get(record.id)) != fingerprint(record)
            or (then["statement"].split(), then["level"]) != (record.statement.split(), record.level)
        )

    withdrawn = frozenset(clause_id for clause_id in judged if clause_id not in catalogue)
    changed = _with_followers({record.id for record in catalogue if has_changed(record)}, catalogue)
    return ChangesSince(frozenset(changed), withdrawn, certain)


def _judged_by_own_records(results: Results) -> set[str]:
    """Those that its amendments name, where the command shows that the rest were the shipped ones, or else all."""
    lists = [found[1] for note in results["notes"] if (found := _AMENDED.search(note))]
    has_shipped_base = bool(results.get("command")) and "--requirements" not in results["command"]
    if not has_shipped_base or not lists or any(each.endswith(" more") for each in lists):
        return set(results["clauses"])
    return {clause_id for each in lists for clause_id in each.split(", ")}


def _with_followers(changed: set[str], catalogue: Catalogue) -> set[str]:
    followers = {
        record.id
        for record in catalogue
        for part in record.parts.values()
        if any(followed.id in changed for followed in catalogue.followed(record, part))
    }
    return changed if followers <= changed else _with_followers(changed | followers, catalogue)


@cache
def _first_release() -> Any:
    """Its results hold one digest of the whole edition, so each record's fingerprint of that time is kept here."""
    return json.loads(Path(__file__).with_name("first_release.json").read_text(encoding="utf-8"))


def _listed(clause_ids: frozenset[str]) -> str:
    more = f" and {len(clause_ids) - _MOST_LISTED} more" if len(clause_ids) > _MOST_LISTED else ""
    return ", ".join(sorted(clause_ids, key=standard_order)[:_MOST_LISTED]) + more
