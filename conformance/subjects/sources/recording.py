"""The `--recording` option."""

import re
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.targets import parse_target
from conformance.core.discovery import modules_of
from conformance.subjects.broadcast.checks import Checks
from conformance.subjects.broadcast.files import RecordingFile
from conformance.subjects.broadcast.recorded_broadcast import Settings
from conformance.subjects.broadcast.recording import Recording
from conformance.subjects.source import AddOption
from gbas_ref.errors import InputError
from gbas_ref.files.times import NS_PER_S

_FORMATS_PACKAGE = "conformance.subjects.broadcast.formats"
_LONGEST_S = 86400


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
    add("--station", metavar="ID", help="the GBAS ID to judge, or ID/SSID, where a recording has several")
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
        help="how far the time stamps may be from UTC (default: their resolution)",
    )
    for module in modules_of(_FORMATS_PACKAGE):
        module.add_options(add)


def open_source(options: Namespace, catalogue: Catalogue, checks: Callable[[], Checks]) -> Recording | None:
    delay_s, error_s = options.recording_delay, options.recording_time_error
    if not options.recordings:
        if options.station or delay_s is not None or error_s is not None:
            raise InputError("--station, --recording-delay and --recording-time-error need --recording")
        return None
    if not (abs(delay_s or 0) <= _LONGEST_S and 0 <= (error_s or 0) <= _LONGEST_S):
        raise InputError(f"--recording-delay is within ±{_LONGEST_S} s, and --recording-time-error from 0 to that")
    delay_ns = None if delay_s is None else round(delay_s * NS_PER_S)
    settings = Settings(options.station, delay_ns, round((error_s or 0) * NS_PER_S))
    paths = {path.absolute(): path for path in options.recordings}.values()
    return Recording(
        [_open_file(path, options) for path in paths], catalogue, settings, checks(), _denies_positioning(options)
    )


def _open_file(path: Path, options: Namespace) -> RecordingFile:
    opened = (module.open_file(path, options) for module in modules_of(_FORMATS_PACKAGE))
    return next(filter(None, opened), None) or RecordingFile(path)


def _denies_positioning(options: Namespace) -> bool:
    stated = any(
        re.fullmatch(r"positioning=(no|false)", "".join(each.lower().split())) for each in options.conditions or ()
    )
    return stated or any(parse_target(each).conditions.get("positioning") is False for each in options.classes or ())
