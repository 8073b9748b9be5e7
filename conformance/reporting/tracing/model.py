"""The content of trace.json, from which every other format is made."""

from typing import TypedDict

FORMAT = 1

# What stands ready to check a clause. None of these says that anything was verified: only a verdict does.
TEST = "test"
LIMITS = "limits"
CLAUSES = "other clauses"
NOTHING = "nothing"

LINKED_IS_NOT_VERIFIED = (
    "A link says only that a check exists: a test, limits that evidence must meet, or other clauses that this one "
    "follows. Only a verdict says that a subject was verified."
)
NO_RESULTS = "no results"
CHANGED_SINCE = "changed since"


class TracedCase(TypedDict):
    """`outcomes` has each class that the case is for; the outcome is None where no results are given."""

    name: str
    test: str
    part: str
    outcomes: dict[str, str | None]


class Gap(TypedDict):
    kind: str
    text: str


class Standing(TypedDict):
    """A clause in one class. `tests` counts each one's cases; one with none needs other input."""

    linked_to: list[str]
    tests: dict[str, int]
    verdict: str | None
    gaps: list[Gap]


class TracedClause(TypedDict):
    id: str
    title: str
    statement: str
    level: str
    when: str
    verification: list[str]
    limits: dict[str, str]
    follows: list[str]
    interpretation: str
    code: list[str]
    cases: list[TracedCase]
    classes: dict[str, Standing]


class TracedClass(TypedDict):
    """All but the designation are None where no results are given."""

    designation: str
    verdict: str | None
    subject: str | None
    results: str | None
    notes: list[str]


class Backlink(TypedDict):
    """Code or a test, and the edition's clauses that are linked to it. With none, `gap` says what that means."""

    kind: str
    name: str
    clauses: list[str]
    gap: str


class Trace(TypedDict):
    format: int
    edition: str
    catalogue_sha256: str
    notes: list[str]
    classes: dict[str, TracedClass]
    clauses: list[TracedClause]
    backwards: list[Backlink]
