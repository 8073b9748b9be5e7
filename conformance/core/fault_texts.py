"""Comparing faults by what is said of them, such as "FASVAL is 10.1 m for runway 36, should be at most 10 m"."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

_NUMBER = r"[-+]?\d[\d,]*(?:\.\d+)?(?:e[-+]?\d+)?"
_UNIT = r"(?:°|%| (?:%|[kcm]?m|[mµun]?s|[kM]?Hz|dB[cm]?|ppm|ft|frames?|bytes)\b)"
# A number that says how large the fault is, as against one that names a runway or a ranging source
_MEASURED = re.compile(rf"(?<![\w.])(?:(?<= is )({_NUMBER})(?![\w.])|({_NUMBER})(?={_UNIT}))")
_DEMAND = re.compile(r"\b(should|limit)\b")
_MOST_KEPT = 50
SELDOM = "now and then, "


class DistinctFaults:
    """The worst fault of each kind that a case has, so that a known one cannot hide another."""

    def __init__(self) -> None:
        self._by_kind: dict[str, list[str]] = {}
        self._count = 0

    def add(self, fault: str) -> None:
        if self._count > _MOST_KEPT:
            return
        alike = self._by_kind.setdefault(kind_of(fault), [])
        if not any(is_no_worse(fault, each) for each in alike):
            kept = [fault, *(each for each in alike if not is_no_worse(each, fault))]
            self._count += len(kept) - len(alike)
            alike[:] = kept

    def texts(self) -> list[str]:
        more = ["there are more faults than these"] * (self._count > _MOST_KEPT)
        return [*(each for alike in self._by_kind.values() for each in alike), *more]


def faults_in(message: str, details: Mapping[str, Any]) -> list[str]:
    """Each distinct fault of a failed case, without where a recording showed it."""
    texts = details.get("faults") or [details.get("worst") or message]
    return [each for text in texts for each in _apart(" ".join(text.split()))]


def what_is_wrong(fault: str) -> str:
    """The same for one fault at any size, however often, and against any limit."""
    return _MEASURED.sub("#", _halves(fault.removeprefix(SELDOM))[0])


@lru_cache(maxsize=1024)
def kind_of(fault: str) -> str:
    """The text without its measured values, which is the same for one fault at any size."""
    seen, demand = _halves(fault)
    return _MEASURED.sub("#", seen) + demand


def is_no_worse(fault: str, known: str) -> bool:
    """It is the known fault, with each measured value unchanged or nearer to what is demanded."""
    if known.startswith(SELDOM) and not fault.startswith(SELDOM):
        return False
    fault, known = fault.removeprefix(SELDOM), known.removeprefix(SELDOM)
    if fault == known:
        return True
    demanded = re.search(_NUMBER, _halves(known)[1])
    if demanded is None or kind_of(fault) != kind_of(known):
        return False
    right = _value(demanded[0])
    pairs = zip(_measured(fault), _measured(known), strict=True)
    return all(min(before, right) <= now <= max(before, right) for now, before in pairs)


def _apart(text: str) -> list[str]:
    pieces = text.split("; ")
    return pieces if all(map(_DEMAND.search, pieces)) else [text]


def _halves(fault: str) -> tuple[str, str]:
    """What was seen, and what is demanded."""
    seen, *demand = _DEMAND.split(fault, maxsplit=1)
    return seen, "".join(demand)


def _measured(fault: str) -> list[float]:
    return [_value(match[0]) for match in _MEASURED.finditer(_halves(fault)[0])]


def _value(text: str) -> float:
    return float(text.replace(",", ""))
