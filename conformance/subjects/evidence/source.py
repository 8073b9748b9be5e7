"""The evidence files of a run, as one source."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from conformance.catalogue.catalogue import Catalogue
from conformance.core.protocol import Json
from conformance.core.scopes import CLASSES
from conformance.subjects.equipment.description import Description, side_of
from conformance.subjects.evidence.claim_parts import PlacedClaim, as_made_under, place, waived_record
from conformance.subjects.evidence.claims import Claim, EvidenceFile
from conformance.subjects.evidence.register import as_one_register
from conformance.subjects.evidence.waivers import Waiver
from conformance.subjects.source import Source, file_summary

_MOST_LISTED = 5


class Evidence(Source):
    """`judged` names the classes that the user chose; where it is empty, each file's own are judged.

    `edition_of` gives the edition that a file's claims were worked out for.
    """

    def __init__(
        self,
        files: Sequence[EvidenceFile],
        catalogue: Catalogue,
        other_editions: Callable[[], Sequence[Catalogue]],
        judged: Collection[str],
        edition_of: Callable[[EvidenceFile], Catalogue],
        strict: bool = False,
    ) -> None:
        self._files = files
        self._claims: dict[str, list[PlacedClaim]] = defaultdict(list)
        self._notes: list[str] = []
        self._conditions: dict[str, list[Mapping[str, bool]]] = defaultdict(list)
        self._data_files: dict[Path, Json] = {}
        self._waivers: dict[str, list[tuple[Waiver, frozenset[str]]]] = defaultdict(list)
        self._descriptions: list[Description] = []
        self.counted_files: list[EvidenceFile] = []
        for file in files:
            placed = [(claim, place(claim, file, catalogue, other_editions)) for claim in file.claims]
            filled = [(claim, each) for claim, each in placed if not claim.is_blank]
            if judged and file.targets and all(target.includes.isdisjoint(judged) for target in file.targets):
                classes = " and ".join(target.designation for target in file.targets)
                self._notes.append(f"{file.path} is evidence for {classes}, so it counts for nothing in this run.")
                continue
            self._note(file, f"are not about {catalogue.edition}", [claim for claim, each in filled if each is None])
            self._add_conditions(file, [each for _, each in placed if each])
            edition = edition_of(file)
            dated = [each if edition is catalogue else as_made_under(each, edition) for _, each in filled if each]
            self._note(file, "must be shown again", [each.claim for each in dated if each.outdated])
            self._add(file, dated)
            self.counted_files.append(file)
            classes_meant = _classes_meant(file, [each for _, each in filled if each])
            sides = {side_of(name) for name in classes_meant}
            self._descriptions.append(replace(file.equipment, side=sides.pop() if len(sides) == 1 else None))
            waived = [(waived_record(waiver, catalogue, other_editions), waiver) for waiver in file.waivers]
            if waived and strict and not file.names_equipment:
                self._notes.append(f"--strict counts no waiver in {file.path}, since it does not name the equipment.")
                continue
            for record, waiver in waived:
                if record:
                    self._waivers[record.id].append((waiver, classes_meant))
        self.register = as_one_register([each for file in self.counted_files for each in file.documents])

    def waivers_of(self, clause_id: str, classes: Collection[str]) -> list[Waiver]:
        return [waiver for waiver, meant in self._waivers.get(clause_id, ()) if not meant.isdisjoint(classes)]

    def hash_of(self, table: Path) -> str:
        return str(self._data_files[table]["sha256"])

    def descriptions(self) -> Sequence[Description]:
        return self._descriptions

    def claims_on(self, clause_id: str) -> Sequence[PlacedClaim]:
        return self._claims.get(clause_id, ())

    def summary(self) -> Json:
        return {
            "kind": "evidence",
            "name": " and ".join(dict.fromkeys(file.name for file in self._files)),
            "files": [
                *({"path": str(file.path), "sha256": file.sha256} for file in self._files),
                *self._data_files.values(),
                *(each.file for each in self.register if each.file),
            ],
        }

    def arguments(self) -> Sequence[str]:
        return [piece for file in self._files for piece in ("--evidence", str(file.path))]

    def proposed_classes(self) -> Sequence[str]:
        return [target.designation for file in self._files for target in file.targets]

    def conditions(self, class_name: str) -> Mapping[str, bool]:
        """Where files disagree, the feature counts as present, so that its clauses apply."""
        stated = self._conditions.get(class_name, ())
        return {name: any(each.get(name) for each in stated) for conditions in stated for name in conditions}

    def notes(self) -> Sequence[str]:
        return self._notes

    def _add_conditions(self, file: EvidenceFile, claims: Sequence[PlacedClaim]) -> None:
        for target in file.targets:
            # A bare class only assumes GPS, which must not overrule a run that is without it.
            stated = {
                name: value for name, value in target.conditions.items() if name != "gps" or "/" in target.designation
            }
            self._conditions[target.name].append(stated | dict(file.conditions))
        if not file.targets:
            # What a station's file states says nothing of a receiver.
            claimed = {name for each in claims if not each.claim.is_blank for name in each.part.scope.classes}
            for name in claimed if claims else CLASSES:
                self._conditions[name].append(file.conditions)

    def _add(self, file: EvidenceFile, claims: Sequence[PlacedClaim]) -> None:
        for each in claims:
            self._claims[each.record.id].append(each)
            for path in each.claim.data.paths() if each.claim.data else ():
                if path not in self._data_files:
                    self._data_files[path] = file_summary(path)
        if file.targets:
            outside = [each.claim for each in claims if not any(map(each.part.scope.covers, file.targets))]
            self._note(file, "do not apply to its own class and conditions", outside)

    def _note(self, file: EvidenceFile, why: str, claims: Sequence[Claim]) -> None:
        if clauses := list(dict.fromkeys(claim.clause for claim in claims)):
            more = f" and {len(clauses) - _MOST_LISTED} more" if len(clauses) > _MOST_LISTED else ""
            self._notes.append(f"Claims in {file.path} {why}: {', '.join(clauses[:_MOST_LISTED])}{more}.")


def _classes_meant(file: EvidenceFile, claims: Sequence[PlacedClaim]) -> frozenset[str]:
    """Those that it names, or else those that its claims apply to."""
    named = frozenset(name for target in file.targets for name in target.includes)
    return named or frozenset(name for each in claims for name in each.part.scope.classes) or frozenset(CLASSES)
