"""Comparing faults by what is said of them, such as "FASVAL is 10.1 m for runway 36, should be at most 10 m"."""

import re

_NUMBER = r"[-+]?\d[\d,]*(?:\.\d+)?(?:e[-+]?\d+)?"
_UNIT = r"(?:°|%| (?:%|[kcm]?m|[mµun]?s|[kM]?Hz|dB[cm]?|ppm|ft|frames?|bytes)\b)"
# A number that says how large the fault is, as against one that names a runway or a ranging source
_MEASURED = re.compile(rf"(?<![\w.])(?:(?<= is )({_NUMBER})(?![\w.])|({_NUMBER})(?={_UNIT}))")
_DEMAND = "should"


def kind_of(fault: str) -> str:
    """The text without its measured values, which is the same for one fault at any size."""
    seen, word, demand = fault.partition(_DEMAND)
    return _MEASURED.sub("#", seen) + word + demand


def is_no_worse(fault: str, known: str) -> bool:
    """It is the known fault, with each measured value unchanged or nearer to what is demanded."""
    if fault == known:
        return True
    demanded = re.search(_NUMBER, known.partition(_DEMAND)[2])
    if demanded is None or kind_of(fault) != kind_of(known):
        return False
    right = _value(demanded[0])
    pairs = zip(_measured(fault), _measured(known), strict=True)
    return all(min(before, right) <= now <= max(before, right) for now, before in pairs)


def _measured(fault: str) -> list[float]:
    return [_value(match[0]) for match in _MEASURED.finditer(fault.partition(_DEMAND)[0])]


def _value(text: str) -> float:
    return float(text.replace(",", ""))
