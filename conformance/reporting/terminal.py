"""Showing a run in the terminal."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn

from conformance.reporting.summary import Line
from conformance.running import plugin


@contextmanager
def progress_bar(label: str = "Running cases") -> Iterator[plugin.Progress]:
    """On standard error, and only where that is a terminal."""
    console = Console(stderr=True)
    columns = (TextColumn(label), BarColumn(), MofNCompleteColumn())
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as progress:
        task = progress.add_task("", total=None)
        yield lambda finished, total: progress.update(task, completed=finished, total=total)


def show(lines: Iterable[Line]) -> None:
    console = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
    for line in lines:
        console.print(line.text, style=line.style or None)
