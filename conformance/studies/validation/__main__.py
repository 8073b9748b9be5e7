"""Prints the validation page. It reads the files in examples/, so it runs from a checkout."""

import io
import sys
import textwrap

from conformance.reporting.markdown import escaped, table
from conformance.studies.validation import (
    braff,
    braff_availability,
    concept_paper,
    ionosphere,
    radio,
    wang,
    working_paper,
)
from conformance.studies.validation.figures import Figure, Section

_INTRODUCTION = """\
# Validation

Each published figure stands beside the one that this project calculates from the same inputs. Nothing is fitted.
A figure agrees when it matches to the last digit printed, unless its row gives a tolerance; ~ marks an order of
magnitude. A row marked *arithmetic only* feeds a source's own figures into its own formula: it checks the source's
sums and our reading of them, and validates no model. This command writes the page:

```console
python -m conformance.analyses.validation > docs/validation.md
```"""


def sections() -> list[Section]:
    return [
        section
        for source in (wang, working_paper, braff, braff_availability, concept_paper, radio, ionosphere)
        for section in source.sections()
    ]


def validation_page(parts: list[Section]) -> str:
    blocks = [_INTRODUCTION]
    for section in parts:
        rows = [[escaped(each.what), escaped(each.printed), each.ours_text, _result(each)] for each in section.figures]
        blocks += [f"## {section.title}", textwrap.fill(section.assumptions, 120)]
        blocks.append(table(["Figure", "Published", "Ours", "Result"], rows))
    return "\n\n".join(blocks) + "\n"


def _result(figure: Figure) -> str:
    return f"{_comparison(figure)}{' *Arithmetic only.*' * figure.is_arithmetic}"


def _comparison(figure: Figure) -> str:
    if not figure.agrees:
        if not figure.published or figure.printed[0] in "<>~":
            return f"**Differs.** {figure.why}"
        percent = float(f"{100 * (figure.ours / figure.published - 1):.2g}")
        return f"**Differs** by {percent:+g}%. {figure.why}"
    if figure.tolerance:
        return f"{figure.ours / figure.published - 1:+.1%}, within {figure.tolerance:.0%}"
    return "Agrees."


if __name__ == "__main__":
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="\n")
    print(validation_page(sections()), end="")
