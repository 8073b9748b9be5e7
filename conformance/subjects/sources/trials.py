"""The `--trials` option."""

from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from conformance.catalogue.catalogue import Catalogue
from conformance.core.option_types import Once, number_between
from conformance.subjects.broadcast.checks import Checks
from conformance.subjects.source import AddOption
from conformance.subjects.trial_logs.folders import USUAL_TIME_ERROR_S, Trials
from gbas_ref.errors import InputError


def add_options(add: AddOption) -> None:
    add(
        "--trials",
        action=Once,
        type=Path,
        metavar="DIR",
        help="the folder of `gbas export trials`, with the equipment's logs in it",
    )
    add(
        "--trial-noise",
        type=number_between(0, 10),
        metavar="METRES",
        help="one sigma of the equipment's raw code on the bench (default: that of the exported RINEX)",
    )
    add(
        "--trial-time-error",
        type=number_between(0, 0.5),
        metavar="SECONDS",
        help=f"the most that the times in a log may be wrong (default {USUAL_TIME_ERROR_S:g})",
    )


def open_source(options: Namespace, catalogue: Catalogue, checks: Callable[[], Checks]) -> Trials | None:
    if options.trials is not None:
        return Trials(options.trials, options.trial_noise, options.trial_time_error)
    if options.trial_noise is not None or options.trial_time_error is not None:
        raise InputError("--trial-noise and --trial-time-error need --trials")
    return None
