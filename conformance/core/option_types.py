"""Numbers on the command line."""

from argparse import ArgumentTypeError
from collections.abc import Callable


def number_between(least: float, most: float) -> Callable[[str], float]:
    """An option's `type`. It refuses NaN too."""

    def number(text: str) -> float:
        if not least <= float(text) <= most:
            raise ArgumentTypeError(f"{text} is not from {least:.10g} to {most:.10g}")
        return float(text)

    return number
