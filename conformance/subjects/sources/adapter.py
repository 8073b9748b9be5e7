"""The `--adapter` option."""

from argparse import Namespace

from conformance.catalogue.catalogue import Catalogue
from conformance.subjects.external import DEFAULT_TIMEOUT_S, Adapter
from conformance.subjects.source import AddOption
from gbas_ref.errors import InputError

_LONGEST_TIMEOUT_S = 86400


def add_options(add: AddOption) -> None:
    add("--adapter", metavar="COMMAND", help="the program to judge, which speaks the adapter protocol")
    add(
        "--adapter-timeout",
        type=float,
        default=DEFAULT_TIMEOUT_S,
        metavar="SECONDS",
        help=f"how long one answer may take (default {DEFAULT_TIMEOUT_S:g}; start-up and scenarios get more)",
    )


def open_source(options: Namespace, catalogue: Catalogue) -> Adapter | None:
    if options.adapter is None:
        return None
    if not 0 < options.adapter_timeout <= _LONGEST_TIMEOUT_S:
        raise InputError(f"--adapter-timeout must be above 0 and at most {_LONGEST_TIMEOUT_S} seconds")
    return Adapter(options.adapter, options.adapter_timeout)
