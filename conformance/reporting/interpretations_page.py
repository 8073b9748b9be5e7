"""The page of interpretations: `python -m conformance.reporting.interpretations_page`."""

from collections import defaultdict
from collections.abc import Iterator

from conformance.catalogue.catalogue import BASELINE
from conformance.catalogue.loading import editions, load_catalogue
from conformance.reporting.markdown import escaped, table

_INTRODUCTION = """\
# Interpretations

Where the standard can be read in more than one way, this page gives the reading that the suite takes. Check those that
bear on your equipment. This prints one clause with its reading:

```sh
gbas show B-3.6.5.5.1.3
```

The suite follows the GBAS CAT II/III Development Baseline SARPs of May 2010, not the Annex 10 in force. Our copy is a
redline flattened by OCR: struck words stand beside their replacements, and some tables are lost. Where Category I or
APV wording stands beside GAST or FAST wording, the latter is taken. Twelve clause numbers have old and new digits run
together, and the records use the new ones.

This page is generated from the records by
`python -m conformance.reporting.interpretations_page > docs/interpretations.md`."""


def interpretations_page() -> str:
    blocks = [_INTRODUCTION]
    for heading, column, field in (
        ("What our sources lack", "Missing", "missing"),
        ("Readings", "Reading", "interpretation"),
    ):
        clauses = defaultdict(list)
        for label, text in _texts(field):
            clauses[text].append(label)
        rows = [(", ".join(ids), escaped(text)) for text, ids in clauses.items()]
        blocks += [f"## {heading}", table(("Clause", column), rows)]
    return "\n\n".join(blocks) + "\n"


def _texts(field: str) -> Iterator[tuple[str, str]]:
    """The baseline's, and then those that each amendment brings. Each adds a note, which gives their order."""
    seen = set()
    for catalogue in sorted(map(load_catalogue, editions()), key=lambda each: len(each.notes)):
        for record in catalogue:
            if (text := getattr(record, field)) and (record.id, text) not in seen:
                seen.add((record.id, text))
                yield record.id if catalogue.edition == BASELINE else f"{record.id} ({catalogue.edition})", text


if __name__ == "__main__":
    print(interpretations_page(), end="")
