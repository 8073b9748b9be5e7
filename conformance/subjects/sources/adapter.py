"""The `--adapter` option."""

from argparse import Namespace
from collections.abc import Callable

from conformance.catalogue.catalogue import Catalogue
from conformance.core.option_types import LastWins
from conformance.subjects.broadcast.checks import Checks
from conformance.subjects.external import DEFAULT_TIMEOUT_S, Adapter
from conformance.subjects.source import AddOption


def add_options(add: AddOption) -> None:
    add("--adapter", action=LastWins, metavar="COMMAND", help="the program to judge, which speaks the adapter protocol")
    add_timeout_option(add)


def add_timeout_option(add: AddOption) -> None:
    add(
        "--adapter-timeout",
        type=float,
        default=DEFAULT_TIMEOUT_S,
        metavar="SECONDS",
        help=f"how long one answer may take (default {DEFAULT_TIMEOUT_S:g}; start-up and scenarios get more)",
    )


def open_source(options: Namespace, catalogue: Catalogue, checks: Callable[[], Checks]) -> Adapter | None:
    return None if options.adapter is None else Adapter(options.adapter, options.adapter_timeout)
