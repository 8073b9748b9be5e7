"""Values on the command line."""

import sys
from argparse import Action, ArgumentError, ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable

from conformance.core.printable import printable


class Once(Action):
    """An option's `action`. Left to argparse, a second subject would replace the first in silence."""

    def __call__(self, parser: ArgumentParser, namespace: Namespace, value: object, flag: str | None = None) -> None:
        if (first := getattr(namespace, self.dest, None)) not in (None, value):
            raise ArgumentError(self, f"a run takes only one, so judge '{first}' and '{value}' in separate runs")
        setattr(namespace, self.dest, value)


class LastWins(Action):
    """For an option that a script may have been overriding since it was released. It does so, but not in silence."""

    def __call__(self, parser: ArgumentParser, namespace: Namespace, value: object, flag: str | None = None) -> None:
        if (first := getattr(namespace, self.dest, None)) not in (None, value):
            print(printable(f"gbas: a run takes one {flag}, so '{first}' is not judged."), file=sys.stderr)
        setattr(namespace, self.dest, value)


def number_between(least: float, most: float) -> Callable[[str], float]:
    """An option's `type`. It refuses NaN too."""

    def number(text: str) -> float:
        if not least <= float(text) <= most:
            raise ArgumentTypeError(f"{text} is not from {least:.10g} to {most:.10g}")
        return float(text)

    return number
