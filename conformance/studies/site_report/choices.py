"""What the user chooses for an evaluation, from the command's options and a settings file."""

import math
import re
from argparse import Namespace
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from conformance.core.yaml_file import load_yaml
from conformance.studies import input_file
from gbas_ref.accuracy import LOWEST_ELEVATION_DEG
from gbas_ref.airborne.settings import MonitorSettings, Settings, StartUpSettings
from gbas_ref.analysis.evaluation.selection import Selection
from gbas_ref.errors import InputError
from gbas_ref.files.times import NS_PER_S, parse_time
from gbas_ref.gnss.satellites import NAMES
from gbas_ref.ground.settings import Thresholds
from gbas_ref.ranging_sources import Constellation

# Real rovers have faults of their own, and the GAST D position is noisier than the 100 s sigmas allow for.
_RECEIVER_DEFAULTS: dict[str, Any] = {"wild_range_m": 10.0, "add_dual_solution_terms": True}


@dataclass(frozen=True)
class Choices:
    """`station` has values for the reference station's settings. `gbas_id` names the user's own station."""

    selection: Selection
    receiver: Settings
    station: dict[str, Any]
    gbas_id: str | None


def read_choices(options: Namespace) -> Choices:
    if not LOWEST_ELEVATION_DEG <= options.mask < 90:
        raise InputError(f"--mask must be from {LOWEST_ELEVATION_DEG}°, where the accuracy curves end, to under 90°")
    if not 0 <= options.settling < math.inf:
        raise InputError("--settling must be a number of seconds, and not negative")
    systems, (station, receiver) = _systems(options.systems), _settings_file(options.settings)
    if station and options.recording:
        raise InputError("a --recording has the real station's own parameters; leave out `station`", options.settings)
    station |= {
        "thresholds": Thresholds(**station.get("thresholds", {})),
        "mask_deg": options.mask,
        "settling_s": options.settling,
        "corrects_glonass": Constellation.GLONASS in systems,
    }
    receiver |= {
        "start_up": StartUpSettings(**receiver.get("start_up", {})),
        "monitors": MonitorSettings(**receiver.get("monitors", {})),
        "service_types": options.service,
        "systems": systems,
        "accuracy_designator": options.aad,
        "elevation_mask_deg": options.mask,
        "settling_s": options.settling,
    }
    selection = Selection(
        _time_s(options.start, "--from", -math.inf),
        _time_s(options.end, "--to", math.inf),
        _satellites(options.exclude),
    )
    if selection.first_s > selection.last_s:
        raise InputError("--from is later than --to")
    gbas_id = options.station and options.station.strip().upper()
    if gbas_id is not None and not re.fullmatch("[A-Z0-9]{3,4}", gbas_id):
        raise InputError(f"--station {options.station!r}: a GBAS ID has three or four letters or digits")
    return Choices(selection, Settings(**_RECEIVER_DEFAULTS | receiver), station, gbas_id)


def _settings_file(path: Path | None) -> tuple[dict[str, Any], dict[str, Any]]:
    if path is None:
        return {}, {}
    file = load_yaml(path)
    input_file.prepare(file)
    input_file.check(file, "evaluation")
    return dict(file.data.get("station", {})), dict(file.data.get("receiver", {}))


def _words(text: str) -> list[str]:
    return re.findall(r"[^\s,;+]+", text.upper())


def _systems(text: str) -> tuple[Constellation, ...]:
    names = _words(text)
    if Constellation.GPS not in names or not set(names) <= set(Constellation):
        raise InputError(f"--systems {text!r}: give GPS, and with it GLONASS, SBAS or both, set apart by commas")
    return tuple(each for each in Constellation if each in names)


def _satellites(texts: list[str]) -> tuple[str, ...]:
    """A bare number is a GPS PRN. An SBAS PRN may be written whole."""
    names = set()
    for word in _words(" ".join(texts)):
        parts = re.fullmatch(r"([GR]?|S1?(?=\d\d$))(\d{1,2})", word, re.ASCII)
        if not parts or (name := f"{parts[1][:1] or 'G'}{int(parts[2]):02}") not in NAMES:
            raise InputError(f"--exclude {word!r}: name a satellite as G01 to G32, R01 to R24 or S20 to S38")
        names.add(name)
    return tuple(sorted(names))


def _time_s(text: str | None, option: str, otherwise_s: float) -> float:
    try:
        return otherwise_s if text is None else parse_time(text).gps_ns / NS_PER_S
    except InputError as error:
        raise InputError(f"{option}: {error.cause}") from None
