"""The options that `gbas run` and `pytest conformance` share, and the run that they describe."""

import itertools
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from conformance.catalogue.catalogue import BASELINE, Catalogue
from conformance.catalogue.loading import EDITION_HELP, editions, load_catalogue
from conformance.catalogue.targets import check_condition, parse_target, with_observed
from conformance.core.discovery import modules_of
from conformance.core.scopes import CLASSES, Target
from conformance.running.collection import broadcast_checks
from conformance.running.run import Run
from conformance.running.vouching import vouched_for
from conformance.subjects.equipment.description import RECEIVER, STATION
from conformance.subjects.evidence.source import Evidence
from conformance.subjects.implementation import Implementation
from conformance.subjects.reference import Reference
from conformance.subjects.source import AddOption, Source
from gbas_ref.errors import InputError

_SOURCES_PACKAGE = "conformance.subjects.sources"
_TRUTH = {"yes": True, "true": True, "no": False, "false": False}


def add_subject_options(add: AddOption) -> None:
    """What is judged, and as which classes."""
    add(
        "--class",
        dest="classes",
        action="append",
        metavar="CLASS",
        help="such as 'FAST D', 'GAEC C' or 'FAST CD/G1/0/H'; may be repeated (default: what the subject claims)",
    )
    add(
        "--condition",
        dest="conditions",
        action="append",
        metavar="NAME=yes|no",
        help="say whether the equipment has a feature, such as positioning=no; may be repeated",
    )
    add(
        "--requirements",
        type=Path,
        metavar="DIR",
        help="a folder of records to use in place of the shipped ones",
    )
    add(
        "--strict",
        action="store_true",
        help="for approvals: the equipment must be identified, only registered documents count, and no declaration "
        "stands for what a test or a recording can show",
    )
    for module in modules_of(_SOURCES_PACKAGE):
        module.add_options(add)


def add_run_options(add: AddOption) -> None:
    add_subject_options(add)
    add(
        "--edition",
        default=BASELINE,
        metavar="NAME",
        help=EDITION_HELP,
    )
    add(
        "--clause",
        dest="clauses",
        action="append",
        metavar="ID",
        help="run only this clause or section; may be repeated",
    )
    add(
        "--case",
        dest="cases",
        action="append",
        metavar="NAME",
        help="run only cases of this name; may be repeated",
    )
    add("--out", type=Path, metavar="DIR", help="the folder for results and reports")
    add("--require-complete", action="store_true", help="exit with 1 unless every class conforms")


def parse_run_options(arguments: Sequence[str] = ()) -> Namespace:
    parser = ArgumentParser(prog="gbas run", allow_abbrev=False)
    add_run_options(parser.add_argument)
    return parser.parse_args(arguments)


@contextmanager
def open_run(options: Namespace, given: Sequence[Source] = ()) -> Iterator[Run]:
    """The subject is what the options name, plus `given`; where that is nothing, it is the reference.

    A command that has loaded the edition already passes it as `options.catalogue`.
    """
    catalogue = getattr(options, "catalogue", None) or load_catalogue(options.edition, options.requirements)
    stated = _stated_conditions(options.conditions or ())
    clauses = _selected_clauses(catalogue, options.clauses) if options.clauses else None
    targets = parse_targets(options.classes or (), stated)
    with _records_blamed(options), ExitStack() as stack:
        sources = list(given)
        for module in modules_of(_SOURCES_PACKAGE):
            if source := module.open_source(options, catalogue, broadcast_checks):
                stack.callback(source.close)
                sources.append(source)
        if sum(isinstance(source, Implementation) for source in sources) > 1:
            raise InputError("a run judges one implementation; give --adapter or --answers, not both")
        sources = sources or [Reference()]
        targets = targets or _proposed_targets(sources, stated)
        settled = [_with_sources(target, sources, catalogue) for target in targets]
        notes = [*catalogue.notes, *itertools.chain(*map(_overruled, targets, settled))]
        notes += _selecting_nothing(options.clauses or (), catalogue, settled)
        notes += [note for source in sources for note in source.unused_for([each.name for each in settled])]
        arguments, strict = _repeated_arguments(options), getattr(options, "strict", False)
        run = Run(catalogue, settled, sources, clauses, options.cases or (), arguments, notes, strict)
        _check_one_equipment(run)
        yield run


def _check_one_equipment(run: Run) -> None:
    """Sources that name different equipment are refused before any case is run."""
    run.equipment(RECEIVER)
    station, evidence = run.equipment(STATION), run.source(Evidence)
    analysed = [file.made_for for file in evidence.counted_files] if evidence else []
    for made_for in analysed:
        made_for.check_site(station)
    for one, other in itertools.combinations(analysed, 2):
        one.check_same_site(other)


@contextmanager
def _records_blamed(options: Namespace) -> Iterator[None]:
    """Users can drop or reshape a parameter that a check needs. With the shipped records, such an error is ours."""
    try:
        yield
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        edited = options.requirements if options.edition.lower() in editions() else options.edition
        if isinstance(error, InputError) or not edited:
            raise
        raise InputError(f"a check cannot use these records ({type(error).__name__}: {error})", edited) from error


def _stated_conditions(settings: Sequence[str]) -> dict[str, bool]:
    stated = {}
    for setting in settings:
        name, _, value = (piece.strip() for piece in setting.lower().partition("="))
        check_condition(name)
        if value not in _TRUTH:
            raise InputError(f"--condition {setting!r}: write {name}=yes or {name}=no")
        stated[name] = _TRUTH[value]
    return stated


def _selected_clauses(catalogue: Catalogue, typed: Sequence[str]) -> frozenset[str]:
    """With the clauses that they follow or vouch for, whose verdicts they need."""
    pending, selected = [record for text in typed for record in catalogue.find(text)], set()
    while pending:
        record = pending.pop()
        if record.id not in selected:
            selected.add(record.id)
            pending += [each for part in record.parts.values() for each in catalogue.followed(record, part)]
            pending += vouched_for(record, catalogue)
    return frozenset(selected)


def _selecting_nothing(typed: Sequence[str], catalogue: Catalogue, targets: Sequence[Target]) -> list[str]:
    classes = " or ".join(target.designation for target in targets)
    return [
        f"--clause {text} selects nothing that applies to {classes}, with the conditions of this run."
        for text in dict.fromkeys(typed)
        if not any(record.parts_for(target) for record in catalogue.find(text) for target in targets)
    ]


def parse_targets(designations: Sequence[str], stated: dict[str, bool]) -> list[Target]:
    targets: dict[str, Target] = {}
    for target in (parse_target(text, stated) for text in designations):
        if (first := targets.setdefault(target.name, target)) != target:
            raise InputError(f"{first.designation} and {target.designation} are both {target.name}; give each a run")
    return list(targets.values())


def _proposed_targets(sources: Sequence[Source], stated: dict[str, bool]) -> list[Target]:
    """Where sources propose one class twice, the fuller designation is taken."""
    proposed = [text for source in sources for text in source.proposed_classes()] or CLASSES
    try:
        fullest = {parse_target(text).name: text for text in sorted(proposed, key=len)}
    except InputError as error:
        raise InputError(f"among the subject's own classes: {error}") from None
    # A stated condition is no error in a class that the user did not ask for and that rules it out.
    return [with_observed(parse_target(fullest[name]), stated) for name in CLASSES if name in fullest]


def _with_sources(target: Target, sources: Sequence[Source], catalogue: Catalogue) -> Target:
    """What a recording lacks excuses no adapter's case, unless the lack itself brings clauses into force."""
    has_implementation = any(isinstance(source, Implementation) for source in sources)
    parts = (part for record in catalogue for part in record.parts.values())
    lacks_that_count = {name for part in parts for name, value in part.scope.when.items() if not value}
    for source in sources:
        shown = source.conditions(target.name)
        if source.sees_only_what_is_used and has_implementation:
            shown = {name: value for name, value in shown.items() if value or name in lacks_that_count}
        target = with_observed(target, shown)
    return target


def _overruled(before: Target, after: Target) -> list[str]:
    return [
        f"{after.designation} was given without {name}, but the subject has it, so its clauses apply."
        for name, value in before.conditions.items()
        if after.conditions[name] != value
    ]


def _repeated_arguments(options: Namespace) -> list[str]:
    arguments = [piece for setting in options.conditions or () for piece in ("--condition", setting)]
    if getattr(options, "strict", False):
        arguments.append("--strict")
    if options.edition != BASELINE:
        arguments += ["--edition", options.edition]
    if options.requirements:
        arguments += ["--requirements", str(options.requirements)]
    return arguments
