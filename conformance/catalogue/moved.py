"""Links that were written for an earlier release, followed to where the code or the test is now."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from conformance.core.yaml_file import load_yaml


def current_link(link: str) -> str | None:
    """None stands for a retired test, which adds nothing to a record that names it."""
    module, colon, name = link.partition(":")
    moved: str | None = _moves()["names"].get(link, _moves()["modules"].get(module, module) + colon + name)
    return moved


def current_links(links: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, map(current_link, links))))


@cache
def _moves() -> Any:
    return load_yaml(Path(__file__).with_name("moved.yaml")).data
