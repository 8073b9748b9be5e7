"""`gbas export trials`."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

from conformance.core.discovery import modules_of
from conformance.core.findings import counted
from conformance.core.option_types import number_between
from conformance.core.printable import printable
from conformance.core.scopes import Target
from conformance.running.options import open_run
from conformance.subjects.source import AddOption
from conformance.suite.trials.trial import Bench, Trial
from conformance.suite.trials.writing import write_trial
from gbas_ref.errors import InputError

_KINDS_PACKAGE = "conformance.suite.trials.kinds"
_ADD_TRIALS = ("positioning", "type-1", "type-101", "type-4", "database")


def add_trial_options(add: AddOption) -> None:
    add(
        "--iq",
        action="store_true",
        help="add SigMF for a signal generator: each broadcast (13 MB a minute), and trials for the VDB receiver",
    )
    add(
        "--settling",
        dest="settling_s",
        type=number_between(0, 900),
        metavar="SECONDS",
        help=f"how long the equipment needs from a cold start (default {Bench.settling_s:g})",
    )
    add(
        "--recovery",
        dest="recovery_s",
        type=number_between(5, 300),
        metavar="SECONDS",
        help=f"how long it needs after a fault (default {Bench.recovery_s:g})",
    )
    add(
        "--noise",
        dest="noise_m",
        type=number_between(0, 10),
        metavar="METRES",
        help=f"one sigma of the raw code in the RINEX files (default {Bench.noise_m:g})",
    )
    add(
        "--steered-clock",
        dest="clock_jumps",
        action="store_false",
        default=None,
        help="leave out the receiver clock's 1 ms jumps",
    )


def refuse_trial_options(options: Namespace) -> None:
    if options.iq or _stated(options):
        raise InputError("--iq, --settling, --recovery, --noise and --steered-clock are only for trials")


def export_trials(options: Namespace, run_options: Namespace) -> int:
    if len(run_options.classes or ()) != 1 or options.operation:
        raise InputError("trials need one --class, such as 'GAEC C', and take no --operation")
    bench = Bench(**_stated(options))
    with open_run(run_options) as run:
        [target] = run.targets
        trials, only_iq = list[Trial](), list[Trial]()
        for kind in modules_of(_KINDS_PACKAGE):
            is_left_out = getattr(kind, "IS_ONLY_IQ", False) and not options.iq
            (only_iq if is_left_out else trials).extend(kind.trials(run, target, bench))
    if not trials:
        narrowed = f"{' for these clauses' if run_options.clauses else ''}{' without --iq' if only_iq else ''}"
        raise InputError(f"{target.designation} has no trials{narrowed}")
    names_and_minutes = [(each.name, each.duration_s / 60) for each in trials]
    # One that has been written is let go, with all that it has computed.
    while trials:
        write_trial(trials.pop(0), options.file, target, options.iq)
    _report(names_and_minutes, target, options.file)
    if only_iq:
        print(f"--iq would add {counted(len(only_iq), 'trial')} for the VDB receiver.")
    return 0


def _stated(options: Namespace) -> dict[str, Any]:
    return {each.name: value for each in fields(Bench) if (value := getattr(options, each.name)) is not None}


def _report(names_and_minutes: Sequence[tuple[str, float]], target: Target, folder: Path) -> None:
    for name, minutes in names_and_minutes:
        print(f"{minutes:5.1f} min  {name}")
    hours, minutes = divmod(round(sum(each for _, each in names_and_minutes)), 60)
    written = counted(len(names_and_minutes), "trial")
    print(printable(f"Wrote {written} for {target.designation} to {folder}: {hours} h {minutes} min on a bench."))
    if unsettled := [each for each in _ADD_TRIALS if each not in target.conditions and target.name.startswith("GAEC")]:
        print(f"Settle what the equipment lacks with --condition NAME=no. These are open: {', '.join(unsettled)}.")
