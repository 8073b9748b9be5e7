"""A trial, as it is written to its folder and built again from there to be judged."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, fields, is_dataclass
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from conformance.core.protocol import Json
from conformance.core.scopes import Target
from conformance.subjects.trial_logs.folders import TrialFolder
from gbas_ref import __version__
from gbas_ref.files.times import NS_PER_S, format_utc
from gbas_ref.gnss.gps_time import WEEK_S, calendar_time_s

FORMAT = 1

# Each trial starts in one of the two-hour spans of these four years, four minutes before the Z-count resets.
_FIRST_START_S = calendar_time_s("2026 1 4 0 16 0")
_SPAN_S, _SPANS = 7200, 17_520


@dataclass(frozen=True)
class Bench:
    """The equipment has `settling_s` before anything is asked of it, and `recovery_s` after each fault.

    `noise_m` is one sigma of the raw code in the RINEX files. Without `clock_jumps`, the front end's clock is steered.
    """

    settling_s: float = 180
    recovery_s: float = 15
    noise_m: float = 0.3
    clock_jumps: bool = True

    @classmethod
    def of(cls, folder: TrialFolder) -> "Bench":
        return cls(**folder.manifest["bench"])


class TimedFault(NamedTuple):
    """`zero_s`, counted from the trial's start, is the time from which those in `what` are counted."""

    name: str
    clauses: Sequence[str]
    zero_s: float
    until_s: float
    what: str


class Trial:
    """`plan` is what builds it again, and `returns` names the files that the user adds, the needed one first."""

    kind: ClassVar[str]

    returns: Sequence[str]
    name: str
    bench: Bench
    duration_s: float
    plan: Json

    def stimulus(self) -> object:
        """All that decides what the equipment is given, except the date, as plain data and data classes."""
        raise NotImplementedError

    def set_up(self) -> Json:
        """What the user has to select or enter."""
        raise NotImplementedError

    def faults(self) -> Sequence[TimedFault]:
        raise NotImplementedError

    def files(self, iq: bool) -> Mapping[str, str | bytes]:
        raise NotImplementedError

    @cached_property
    def digest(self) -> str:
        text = json.dumps(
            [self.name, [float(each) for each in asdict(self.bench).values()], self.stimulus()], default=_plain
        )
        return hashlib.sha256(text.encode()).hexdigest()[:16]

    @property
    def start_s(self) -> float:
        """A GPS time that follows from the stimulus, so that a log of anything else has another date."""
        return _FIRST_START_S + int(self.digest, 16) % _SPANS * _SPAN_S

    def utc(self, time_s: float) -> str:
        return format_utc(round(self.start_s) * NS_PER_S + round(time_s * NS_PER_S), 1)

    def is_that_of(self, folder: TrialFolder) -> bool:
        """False where the samples have changed since the export."""
        return bool(folder.manifest["digest"] == self.digest)

    def manifest(self, target: Target) -> Json:
        faults = self.faults()
        return {
            "format": FORMAT,
            "suite_version": __version__,
            "name": self.name,
            "kind": self.kind,
            "class": target.designation,
            "conditions": dict(sorted(target.conditions.items())),
            "clauses": sorted({clause for each in faults for clause in each.clauses}),
            "start": self.utc(0),
            "start_gps_s": self.start_s,
            "gps_week": int(self.start_s // WEEK_S),
            "time_of_week_s": self.start_s % WEEK_S,
            "duration_s": self.duration_s,
            "returns": list(self.returns),
            "bench": asdict(self.bench),
            "set_up": self.set_up(),
            "faults": [{"time": self.utc(each.zero_s), **each._asdict()} for each in faults],
            "plan": self.plan,
            "digest": self.digest,
        }


def _plain(value: Any) -> Json:
    """Without the fields that have their defaults, so that a new one does not outdate the trials that users hold."""
    assert is_dataclass(value)
    given = ((each, getattr(value, each.name)) for each in fields(value))
    return {each.name: own for each, own in given if own != each.default and own not in ({}, [], ())}
