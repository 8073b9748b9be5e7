"""A trial's folder."""

import json
from pathlib import Path

from conformance.core.output import write_files
from conformance.core.scopes import Target
from conformance.subjects.trial_logs.folders import MANIFEST
from conformance.suite.trials.trial import Trial


def write_trial(trial: Trial, parent: Path, target: Target, iq: bool = False) -> Path:
    """What the user has added to an earlier export is kept."""
    manifest = json.dumps(trial.manifest(target), indent=1, ensure_ascii=False) + "\n"
    write_files(parent / trial.name, {MANIFEST: manifest, **trial.files(iq)}, owner="trials")
    return parent / trial.name
