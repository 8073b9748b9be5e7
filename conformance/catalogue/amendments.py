"""An overlay that adds, changes and withdraws records (`requirements/schema/amendment.schema.json`)."""

from collections.abc import Iterator

from conformance.catalogue.catalogue import BASELINE, Catalogue
from conformance.catalogue.locations import AMENDMENTS_DIRECTORY, SCHEMA_DIRECTORY
from conformance.catalogue.merging import merged
from conformance.catalogue.records import Record, standard_order
from conformance.core.quantities import are_of_one_kind, units_like
from conformance.core.yaml_file import Document, as_written
from gbas_ref.errors import InputError

FORMAT = 1

_MOST_LISTED = 20


class Amendment:
    def __init__(self, file: Document) -> None:
        self.file = file
        self.is_shipped = file.file.resolve().parent == AMENDMENTS_DIRECTORY
        if not self.is_shipped:
            _check_shape(file)
        self.amends: str = file.data.get("amends", BASELINE)
        self.name = as_written(file.data.get("name", file.file.stem))
        # An edited copy of a shipped edition must not pass for it in a report.
        if not self.is_shipped and self.name.lower() in _shipped_names():
            self.name = f"{self.name} as in {file.file.name}"

    def applied_to(self, base: Catalogue, check: bool) -> Catalogue:
        """`check` validates the records that result, which is more than a shipped edition need spend time on."""
        touched = self._touched(base)
        documents = {key: each for key, each in touched.items() if each is not None}
        if check:
            # Imported here because jsonschema alone takes a fifth of the time that `gbas show` may.
            from conformance.catalogue import validation

            validation.check_shapes(documents.values())
        records = [Record(document) for document in documents.values()]
        withdrawn = [*base.withdrawn.values(), *(base[key] for key in touched if key not in documents)]
        catalogue = Catalogue(
            self.name,
            [*(record for record in base if record.id not in touched), *records],
            base.samples,
            [*base.notes, self._note(base, sorted(touched, key=standard_order))],
            (record for record in withdrawn if record.id not in documents),
        )
        if check:
            for record in (each for each in records if each.id in base):
                _check_units(base[record.id], record)
            self._check_nothing_dangles(catalogue, base)
            validation.check_catalogue(catalogue, only=records)
        return catalogue

    def _touched(self, base: Catalogue) -> dict[str, Document | None]:
        """What each clause that it names becomes. A withdrawn one becomes None."""
        touched: dict[str, Document | None] = {}
        for action in ("add", "change", "withdraw"):
            for typed, entry in self._entries(action):
                clause_id = typed if action == "add" else _existing(typed, entry, base)
                if clause_id in touched:
                    raise entry.error(f"{clause_id} is named twice; give all its changes in one place")
                if action == "add" and clause_id in base:
                    raise entry.error(f"{base.edition} has {clause_id} already; list it under `change`")
                original = base[clause_id].document.data if action == "change" else {"id": clause_id}
                touched[clause_id] = None if action == "withdraw" else _amended(original, entry)
        if not touched:
            raise self.file.error("amends nothing; give `add`, `change` or `withdraw`")
        return touched

    def _entries(self, action: str) -> Iterator[tuple[str, Document]]:
        listed = self.file.data.get(action) or []
        if isinstance(listed, dict):
            yield from ((str(key), self.file.at(action, key)) for key in listed)
        elif isinstance(listed, list):
            for index, item in enumerate(listed):
                yield as_written(item["id"] if isinstance(item, dict) else item), self.file.at(action, index)
        else:
            yield as_written(listed), self.file.at(action)

    def _note(self, base: Catalogue, clauses: list[str]) -> str:
        more = f" and {len(clauses) - _MOST_LISTED} more" if len(clauses) > _MOST_LISTED else ""
        title = f" ({self.file.data['title']})" if self.file.data.get("title") else ""
        return (
            f"{self.name}{title} covers only {', '.join(clauses[:_MOST_LISTED])}{more}; "
            f"every other clause is as in {base.edition}. {self.file.data.get('note') or ''}"
        ).strip()

    def _check_nothing_dangles(self, catalogue: Catalogue, base: Catalogue) -> None:
        for record in catalogue:
            for prefix in (prefix for part in record.parts.values() for prefix in part.follows):
                if base.within(prefix) and not catalogue.within(prefix):
                    cause = f"{record.id} follows {prefix}, so it must be changed or withdrawn too"
                    raise self.file.error(cause, ["withdraw"])


def _check_shape(file: Document) -> None:
    from conformance.core.schemas import load_schema

    if not isinstance(file.data, dict):
        raise file.error("is not an amendment, which has `add`, `change` or `withdraw` at its top level")
    if isinstance(version := file.data.get("format"), int) and version > FORMAT:
        raise file.error(f"has format {version}, which needs a later version of gbas-conformance", ["format"])
    load_schema(SCHEMA_DIRECTORY / "amendment.schema.json").check(file)


def _check_units(old: Record, new: Record) -> None:
    for name in old.limits.keys() & new.limits.keys():
        before, after = old.limits[name].unit, new.limits[name].unit
        if not are_of_one_kind(after, before):
            cause = f"{name} of {new.id} is measured in {units_like(before)}, so its limit cannot be in {after!r}"
            raise new.document.error(cause, ["parameters", name])


def _shipped_names() -> set[str]:
    return {BASELINE, *(path.stem for path in AMENDMENTS_DIRECTORY.glob("*.yaml"))}


def _existing(typed: str, entry: Document, base: Catalogue) -> str:
    try:
        return base.named(typed).id
    except InputError as error:
        raise entry.error(error.cause) from None


def _amended(original: dict[str, object], entry: Document) -> Document:
    document = merged({key: value for key, value in original.items() if key != "id"}, entry)
    document.data["id"] = original["id"]
    return document
