"""What a run has found so far, so that it can be stopped and resumed."""

import hashlib
import json
from pathlib import Path

from conformance.catalogue.locations import CODE_ROOT

FORMAT = 1


class Notes:
    """`killed` holds only for the code and records that it was found with. `killers` is a hint, and outlasts them."""

    def __init__(self, path: Path, failures_only: bool) -> None:
        self._path, self._stamp = path, f"{_state_of_the_project()} {failures_only}"
        stored = json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
        stored = stored if stored.get("format") == FORMAT else {}
        self.killers: dict[str, str] = stored.get("killers", {})
        self.killed: dict[str, bool] = stored["killed"] if stored.get("stamp") == self._stamp else {}

    def note(self, name: str, killed: bool) -> None:
        self.killed[name] = killed
        self._path.parent.mkdir(parents=True, exist_ok=True)
        draft = self._path.with_suffix(".draft")
        content = {"format": FORMAT, "stamp": self._stamp, "killed": self.killed, "killers": self.killers}
        draft.write_text(json.dumps(content), encoding="utf-8")
        draft.replace(self._path)


def _state_of_the_project() -> str:
    digest = hashlib.sha256()
    for pattern in ("gbas_ref/**/*.py", "conformance/**/*.py", "conformance/**/*.json", "requirements/**/*.yaml"):
        for path in sorted(CODE_ROOT.glob(pattern)):
            digest.update(path.read_bytes())
    return digest.hexdigest()
