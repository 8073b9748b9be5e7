"""Finding the part of a record that a claim is about, and the classes for which it counts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.records import Part, Record
from conformance.core.quantities import converted
from conformance.core.scopes import AIRBORNE_CLASSES, CLASSES, GROUND_CLASSES
from conformance.subjects.evidence.claims import Claim, EvidenceFile, Status
from conformance.subjects.evidence.data import kinds_for
from conformance.subjects.evidence.outdating import changes_to_show_again
from conformance.subjects.evidence.waivers import Waiver
from gbas_ref.errors import InputError

_MOST_LISTED = 4


@dataclass(frozen=True)
class PlacedClaim:
    """`figures` holds those that were given, in the record's units.

    It is `outdated`, for that reason, where this edition changes what it was worked out for.
    """

    claim: Claim
    record: Record
    part: Part
    classes: frozenset[str]
    figures: Mapping[str, float]
    file: EvidenceFile
    outdated: str = ""

    def figure(self, name: str, unit: str) -> float | None:
        return converted(self.figures[name], self.record.limits[name].unit, unit) if name in self.figures else None


class _MisfitError(InputError):
    """The claim is not about anything in this edition."""


def place(
    claim: Claim, file: EvidenceFile, catalogue: Catalogue, other_editions: Callable[[], Sequence[Catalogue]]
) -> PlacedClaim | None:
    """None where the claim is about another edition. One that fits no edition is a mistake, and is refused."""
    record = part = None
    try:
        record, part = _part(claim, catalogue)
        _check_content(claim, record, part)
    except _MisfitError:
        if not any(_fits(claim, each) for each in other_editions()):
            raise
        # Where an edition only adds or drops a figure or changes its unit, the claim still speaks of the rest.
        if record is None or part is None or claim.data or claim.figures.keys().isdisjoint(part.figures):
            return None
    given = (name for name in part.figures if not _is_in_another_unit(claim, name, record))
    figures = {name: value for name in given if (value := _converted(claim, name, record)) is not None}
    return PlacedClaim(claim, record, part, _classes(claim, file, part), figures, file)


def as_made_under(placed: PlacedClaim, edition: Catalogue) -> PlacedClaim:
    """A claim that does not fit the edition of its file was written for a later one. One that fails it still fails."""
    claim = placed.claim
    if not _fits(claim, edition):
        return placed
    old, old_part = _part(claim, edition)
    changed = changes_to_show_again(old, placed.record, placed.part, placed.classes, claim.data is not None)
    if not changed or claim.status == Status.NOT_MET or _misses_a_limit(claim, old, old_part):
        return placed
    outdated = f"it was worked out for {edition.edition}, and this edition changes {', '.join(changed[:_MOST_LISTED])}"
    return replace(placed, outdated=outdated)


def _misses_a_limit(claim: Claim, record: Record, part: Part) -> bool:
    values = {name: _converted(claim, name, record) for name in part.figures}
    return any(value is not None and not record.limits[name].allows(value) for name, value in values.items())


def waived_record(
    waiver: Waiver, catalogue: Catalogue, other_editions: Callable[[], Sequence[Catalogue]]
) -> Record | None:
    """None where only another edition has its clause."""
    try:
        return record_named(waiver, catalogue)
    except _MisfitError:
        if any(waiver.clause in each for each in other_editions()):
            return None
        raise


def _fits(claim: Claim, catalogue: Catalogue) -> bool:
    try:
        _check_content(claim, *_part(claim, catalogue))
    except _MisfitError:
        return False
    return True


def _part(claim: Claim, catalogue: Catalogue) -> tuple[Record, Part]:
    record = record_named(claim, catalogue)
    if claim.part in record.parts:
        part = record.parts[claim.part]
    elif not claim.part and len(record.parts) == 1:
        [part] = record.parts.values()
    else:
        problem = f"has no part {claim.part!r}" if claim.part else "has several parts, so the claim needs `part:`"
        raise _misfit(claim, f"{record.id} {problem}; choose from {', '.join(record.parts)}", "part")
    if part.follows:
        cause = f"{record.id} takes its verdict from {', '.join(part.follows)}, so it cannot be declared; claim those"
        raise _misfit(claim, cause, "clause")
    return record, part


def record_named(claim: Claim | Waiver, catalogue: Catalogue) -> Record:
    typed = claim.clause.rstrip(".").upper()
    for clause_id in (claim.clause, typed, f"B-{typed}"):
        if clause_id in catalogue:
            return catalogue[clause_id]
    try:
        within = ", ".join(record.id for record in catalogue.find(claim.clause)[:6])
    except InputError as error:
        raise _misfit(claim, error.cause, "clause") from None
    raise _misfit(claim, f"{claim.clause} is a section; name each of its clauses, such as {within}", "clause")


def _check_content(claim: Claim, record: Record, part: Part) -> None:
    for name in claim.figures:
        if name not in part.figures:
            known = f"its figures are {', '.join(part.figures)}" if part.figures else "it takes none"
            raise _misfit(claim, f"this part of {record.id} has no figure {name!r}; {known}", "figures", name)
        if _is_in_another_unit(claim, name, record):
            try:
                _converted(claim, name, record)
            except InputError as error:
                raise _misfit(claim, error.cause, "figures", name) from None
    if claim.data and claim.data.kind not in kinds_for(record, part):
        others = " or ".join(kinds_for(record, part))
        cause = f"this part of {record.id} is not judged from {claim.data.kind}" + (others and f"; it takes {others}")
        raise _misfit(claim, cause, claim.data.kind)


def _is_in_another_unit(claim: Claim, name: str, record: Record) -> bool:
    figure = claim.figures.get(name)
    return figure is not None and converted(1, figure.unit, record.limits[name].unit) is None


def _converted(claim: Claim, name: str, record: Record) -> float | None:
    figure = claim.figures.get(name)
    try:
        return figure.value_in(record.limits[name].unit) if figure else None
    except InputError as error:
        raise claim.entry.error(f"{name}: {error.cause}", ["figures", name]) from None


def _classes(claim: Claim, file: EvidenceFile, part: Part) -> frozenset[str]:
    if file.targets:
        return frozenset(name for target in file.targets for name in target.includes)
    if not claim.is_blank and all(part.scope.classes & set(side) for side in (GROUND_CLASSES, AIRBORNE_CLASSES)):
        raise claim.entry.error(f"{claim.clause} applies to stations and to receivers, so the file needs `class:`")
    return frozenset(CLASSES)


def _misfit(claim: Claim | Waiver, cause: str, *path: str) -> _MisfitError:
    return _MisfitError(cause, claim.entry.file, claim.entry.at(*path).line)
