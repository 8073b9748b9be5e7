"""What a check can tell of where a failure lies."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Cause:
    """A field or a term that is wrong, with the clause that defines it. `what` is the same in every case.

    Without `what`, the check knows the clause and no more.
    """

    clause: str
    what: str
    part: str | None = None


@dataclass(frozen=True)
class Diagnosis:
    """`causes` are what the check found to be wrong. They need not include the case's own clause.

    `seen_through` lists the clauses that must hold before the case can say anything of its own. With
    `shows_own_clause`, all that the case's own clause demands was seen to be right, in spite of the causes.
    """

    causes: Sequence[Cause] = ()
    seen_through: Sequence[str] = ()
    shows_own_clause: bool = False
