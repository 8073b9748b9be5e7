"""The `--recording` option."""

import re
from argparse import ArgumentTypeError, Namespace
from collections.abc import Callable
from pathlib import Path

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.targets import parse_target
from conformance.core.discovery import modules_of
from conformance.core.option_types import LastWins
from conformance.subjects.broadcast.checks import Checks
from conformance.subjects.broadcast.files import RecordingFile
from conformance.subjects.broadcast.recorded_broadcast import Settings
from conformance.subjects.broadcast.recording import Recording
from conformance.subjects.source import AddOption
from gbas_ref.errors import InputError
from gbas_ref.files.times import NS_PER_S, parse_zone

_FORMATS_PACKAGE = "conformance.subjects.broadcast.formats"
_LONGEST_S = 86400
_MOST_LOSS = 0.3


def add_options(add: AddOption) -> None:
    add(
        "--recording",
        dest="recordings",
        action="extend",
        nargs="+",
        type=Path,
        metavar="FILE",
        help="a recording of the station's broadcast; several files are one span",
    )
    add(
        "--station",
        action=LastWins,
        metavar="ID",
        help="the GBAS ID to judge, or ID/SSID, where a recording has several",
    )
    add(
        "--recording-delay",
        type=float,
        metavar="SECONDS",
        help="how much later than the start of each burst its time stamp is, such as 0.0001 at 30 km",
    )
    add(
        "--recording-time-error",
        type=float,
        metavar="SECONDS",
        help="the most that the time stamps may be off UTC; they are then trusted that far",
    )
    add(
        "--stamped-at",
        choices=("start", "end"),
        help="whether a time stamp marks the start or the end of its burst or message",
    )
    add("--time-zone", metavar="ZONE", help="the zone of time stamps that name none, such as +05:30 or Europe/Paris")
    add(
        "--recording-loss",
        type=_share,
        metavar="SHARE",
        help="the share of the bursts that the recorder may lose, such as 0.05 or 5%%; 0 if it loses none",
    )
    for module in modules_of(_FORMATS_PACKAGE):
        module.add_options(add)


def open_source(options: Namespace, catalogue: Catalogue, checks: Callable[[], Checks]) -> Recording | None:
    settings = _settings(options)
    if not options.recordings:
        if given := settings.arguments():
            raise InputError(f"{given[0].partition('=')[0]} needs --recording")
        return None
    paths = {path.absolute(): path for path in options.recordings}.values()
    return Recording(
        [_open_file(path, options) for path in paths], catalogue, settings, checks(), _denies_positioning(options)
    )


def _settings(options: Namespace) -> Settings:
    delay_s, error_s = options.recording_delay, options.recording_time_error
    if not (abs(delay_s or 0) <= _LONGEST_S and 0 <= (error_s or 0) <= _LONGEST_S):
        raise InputError(f"--recording-delay is within ±{_LONGEST_S} s, and --recording-time-error from 0 to that")
    delay_ns, error_ns = (None if each is None else round(each * NS_PER_S) for each in (delay_s, error_s))
    try:
        zone = None if options.time_zone is None else parse_zone(options.time_zone)
    except InputError as error:
        raise InputError(f"--time-zone: {error}") from None
    return Settings(options.station or None, delay_ns, error_ns, options.stamped_at, zone, options.recording_loss)


def _share(text: str) -> float:
    try:
        share = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        share = -1
    if not 0 <= share <= _MOST_LOSS:
        raise ArgumentTypeError(f"{text!r} is not a share from 0 to {_MOST_LOSS}; write it as 0.05 or 5%")
    return share


def _open_file(path: Path, options: Namespace) -> RecordingFile:
    opened = (module.open_file(path, options) for module in modules_of(_FORMATS_PACKAGE))
    return next(filter(None, opened), None) or RecordingFile(path)


def _denies_positioning(options: Namespace) -> bool:
    stated = any(
        re.fullmatch(r"positioning=(no|false)", "".join(each.lower().split())) for each in options.conditions or ()
    )
    return stated or any(parse_target(each).conditions.get("positioning") is False for each in options.classes or ())
