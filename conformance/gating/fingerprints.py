"""The accepted fingerprint of each record's normative content, in every edition."""

import json
from collections.abc import Iterator
from pathlib import Path

from conformance.catalogue.catalogue import BASELINE
from conformance.catalogue.content import fingerprint
from conformance.catalogue.loading import editions, load_catalogue
from conformance.catalogue.records import standard_order
from gbas_ref.errors import InputError
from gbas_ref.files.text import read_text

FORMAT = 1
FILE_NAME = "fingerprints.json"

_WITHDRAWN = "withdrawn"

Fingerprints = dict[str, dict[str, str]]


def current_fingerprints(directory: Path) -> Fingerprints:
    """An amended edition lists only where it differs from the baseline."""
    baseline = {record.id: fingerprint(record) for record in load_catalogue(BASELINE, directory)}
    found = {BASELINE: baseline}
    for name in editions(directory)[1:]:
        own = {record.id: fingerprint(record) for record in load_catalogue(name, directory)}
        amended = dict.fromkeys(baseline, _WITHDRAWN) | own
        found[name] = {key: value for key, value in amended.items() if baseline.get(key) != value}
    return found


def fingerprints_text(fingerprints: Fingerprints) -> str:
    return json.dumps({"format": FORMAT, "editions": fingerprints}, indent=1) + "\n"


def read_fingerprints(path: Path) -> Fingerprints:
    """Where there is no file, nothing has been accepted yet."""
    if not path.exists():
        return {}
    text = read_text(path)
    try:
        data = json.loads(text)
        if data["format"] != FORMAT:
            raise InputError(f"has format {data['format']}, which this version of gbas-conformance cannot read", path)
        return {name: dict(clauses) for name, clauses in data["editions"].items()}
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        cause = "is damaged; restore it, or remove it and accept the records afresh"
        raise InputError(cause, path, getattr(error, "lineno", None)) from None


def departures(accepted: Fingerprints, current: Fingerprints) -> Iterator[str]:
    for edition in current | accepted:
        old, new = accepted.get(edition, {}), current.get(edition, {})
        for clause_id in sorted(map(str, old | new), key=standard_order):
            if old.get(clause_id) != new.get(clause_id):
                is_whole = edition == BASELINE and not (clause_id in old and clause_id in new)
                what = ("added" if clause_id in new else "removed") if is_whole else "changed"
                yield f"{what:<8}{clause_id} ({edition})"
