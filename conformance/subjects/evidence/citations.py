"""Whether a claim's words cite a document, by its whole number and at its revision."""

import re

_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−", "-"))
_MARK = r"(?>r[eé]vision|r[eé]v|issue|iss|version|ver|[eé]dition|[eé]d|[vr](?=\.?\s?\d))[\s.:_]*"
# A longer word is part of a title, as in "version control".
_REVISION = r"(?:[a-z]{0,2}\d\w*(?:[.-]\w+)*|(?!of|on|in|to|no)[a-z]{1,2}(?:\.\d+)*(?![^\W_]))"
_PLACE = r"(?:sections?|sect?|chapter|ch|paragraph|para|pages?|pp?|annex|appendix|table|figure|fig|part|volume|vol)"
_GAP = r"[\s,;:_/(\[-]*"
# A title in brackets or a place in the document may stand between its number and its revision.
_ASIDE = rf"(?:\s*\([^()]*\)|[\s,]*(?:{_PLACE}\b\.?|§)\s*[\w.]+\b)"
_AFTER = re.compile(
    rf"(?:{_ASIDE}){{0,3}}?{_GAP}(?:{_MARK}({_REVISION})|(?<=[/(])([a-z]|\d+(?=$))\)?(?:$|,))"
    rf"|{_GAP}(?:{_MARK})?(draft|superseded|withdrawn|obsolete)(?:$|[,;)\]]|\s+{_MARK}{_REVISION})"
)
_BEFORE = re.compile(rf"\b{_MARK}({_REVISION})\s+of\s+$")
_NAMES_A_PLACE = re.compile(rf"(?:\b{_PLACE}\.?\s*|\b{_MARK}|§\s*|\w[./])$")
_FILE_TYPE = re.compile(r"\.(?:pdf|docx?|xlsx?|odt|txt)\b")


def cites(citation: str, number: str, revision: str) -> bool:
    citation, number = _plain(citation), _plain(number)
    is_bare = re.fullmatch(r"[\d.]+|[a-z]", number) is not None
    for match in re.finditer(rf"(?<![\w-]){re.escape(number)}(?![^\W_])", citation):
        before, after = citation[: match.start()], citation[match.end() :]
        following = _AFTER.match(after)
        is_part_of_a_number = re.match(r"[-_./]\w", after) and not following
        if is_part_of_a_number or (is_bare and _NAMES_A_PLACE.search(before)):
            continue
        cited = [each[each.lastindex or 0] for each in (following, _BEFORE.search(before)) if each]
        if all(is_same_revision(each, revision) or (each == "draft" and each in _plain(revision)) for each in cited):
            return True
    return False


def is_same_revision(one: str, other: str) -> bool:
    """Rev. 02, v2 and 2.0 are one revision, and 2.10 is not 2.1."""
    return _bare(one) == _bare(other)


def _bare(revision: str) -> str:
    return re.sub(r"^0+(?=\d)|(?:\.0+)+$", "", re.sub(rf"^{_MARK}(?=.)", "", _plain(revision)))


def _plain(text: str) -> str:
    return _FILE_TYPE.sub("", text.casefold().translate(_DASHES))
