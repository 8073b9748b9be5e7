"""What a conformance test is given."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from conformance.core.findings import Finding
from conformance.core.scopes import EVERYWHERE, Scope


@dataclass(frozen=True, kw_only=True)
class Case:
    """One run of a test. Its name says what it probes, and is unique within its clause.

    The cases of a part that share a `route` together show that part, and any one complete route is enough.
    A case without a route shares one with the rest of its test. A scope that names GAEC C also covers a
    GAEC CD; `only_for` names the classes under judgement for which the case counts, where that is too wide.
    For a subject known to have a condition that the case `lacks`, a pass is only partial, and while that condition
    is open, a pass has a remark. `operation` is what the case requests, where it is one. Otherwise
    `tested_through` says, for the compliance matrix, what it looks at.
    """

    name: str
    scope: Scope = EVERYWHERE
    part: str | None = None
    route: str | None = None
    only_for: frozenset[str] | None = None
    lacks: tuple[str, ...] = ()
    operation: str = ""
    tested_through: str = ""
    is_claim: bool = False

    def judged(self, test: Callable[["Case"], Finding], run: Any) -> Finding:
        """A case whose input can be read in more than one way may run its test on each reading."""
        return test(self)
