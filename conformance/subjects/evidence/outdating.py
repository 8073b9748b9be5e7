"""Whether an edition changes what a claim was worked out for, so that it must be shown again."""

import re
from difflib import SequenceMatcher

from conformance.catalogue.differences import Difference, change_between
from conformance.catalogue.parameters import dotted, is_descriptive
from conformance.catalogue.records import ASSUMED_FOR_DOUBTS, Limit, Part, Record
from conformance.core.quantities import converted
from conformance.core.scopes import CLASSES

_WORD = r"\d+(?:\.\d+)?(?:e-?\d+)?|\w+|[%<>≤≥±]"


def changes_to_show_again(old: Record, new: Record, part: Part, classes: frozenset[str], has_data: bool) -> list[str]:
    """A figure is compared with its new limit, and data is judged by the new numbers. Those outdate nothing."""
    differences = change_between(old, new).differences
    figures = {name for record in (old, new) for each in record.parts.values() for name in each.figures}
    found = []
    for each in (each for each in differences if not each.relaxes):
        match each.path:
            case ("statement",) if not _only_follows(each, differences):
                found.append("the clause's wording")
            case ("parts", part.name, "what"):
                found.append("what this part demands")
            case ("parameters", name) if name in part.figures and _changes_exposure(each):
                found.append(f"the unit of {name}")
            case ("parameters", name, *keys) if name not in (*figures, ASSUMED_FOR_DOUBTS):
                is_for_another_class = any(key in CLASSES and key not in classes for key in keys)
                if not is_for_another_class and (not has_data or is_descriptive(new, each.path[1:])):
                    found.append(dotted(each.path[1:]))
    return found


def _changes_exposure(difference: Difference) -> bool:
    old, new = difference.old, difference.new
    return isinstance(old, Limit) and isinstance(new, Limit) and new.in_unit(old.unit) is None


def _only_follows(wording: Difference, differences: tuple[Difference, ...]) -> bool:
    """The new words are those of a changed number, or are inserted for a new part."""
    numbers = [each for each in differences if each.path[0] == "parameters"]
    adds_a_part = any(each.path[0] == "parts" and len(each.path) == 2 and each.old is None for each in differences)
    old, new = (re.findall(_WORD, text.lower()) for text in (wording.old, wording.new))
    return all(
        action == "equal"
        or (action == "insert" and adds_a_part)
        or any(_states(old, start, end, each.old) and _states(new, since, until, each.new) for each in numbers)
        for action, start, end, since, until in SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    )


def _states(words: list[str], start: int, end: int, value: object) -> bool:
    """The words from `start` to `end` are that value. A limit may be in any unit, named after its number."""
    if end - start not in (1, 2) or (number := _number(words[start])) is None:
        return False
    unit = "".join(words[start + 1 : start + 2])
    if isinstance(value, Limit) and (in_its_unit := converted(number, unit, value.unit)) is not None:
        return in_its_unit == abs(value.value)
    return end - start == 1 and number == _number(value)


def _number(value: object) -> float | None:
    try:
        return abs(value.value if isinstance(value, Limit) else float(str(value)))
    except ValueError:
        return None
