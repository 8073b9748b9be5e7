"""Markdown in which a user's or a subject's text stays text."""

import re
from collections.abc import Iterable, Sequence

from conformance.core.printable import printable

# An underscore inside a word marks nothing up, and names here are full of them.
_MARKUP = re.compile(r"[\\`*\[\]<>|&~$]|(?<!\w)_|_(?!\w)|:(?=//)")


def escaped(text: str) -> str:
    return _MARKUP.sub(lambda match: f"\\{match.group()}", " ".join(printable(text).split()))


def code_block(text: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}text\n{printable(text)}\n{fence}"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """The cells are Markdown already."""
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (header, ["---"] * len(header), *rows))
