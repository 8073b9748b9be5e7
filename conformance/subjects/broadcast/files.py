"""One file of a recording, whatever its format."""

from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

from gbas_ref.files.lines import OnDamage
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.recordings.reading import read_bursts

_BURSTS_FOR_START = 9


class RecordingFile:
    """A file in a format of `gbas_ref.recordings`. Other formats override what differs."""

    time_error_ns = 0
    """How far its times may be from UTC, beyond their resolution."""

    is_vouched: bool | None = None
    """Whether somebody answers for its times being UTC. None leaves that to how the stamps behave."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def bursts(self, on_damage: OnDamage) -> Iterator[TimedBurst]:
        return read_bursts(self.path, on_damage)

    def start_ns(self) -> int | None:
        """Its place among several files. One damaged time does not move it."""
        first = islice(self.bursts(lambda _: None), _BURSTS_FOR_START)
        times = sorted(burst.gps_ns for burst in first if burst.gps_ns is not None)
        return times[len(times) // 2] if times else None

    def arguments(self) -> Sequence[str]:
        """The options of its format, for the command that reruns a case."""
        return ()

    def notes(self) -> Sequence[str]:
        return ()


class BurstsInMemory(RecordingFile):
    def __init__(self, bursts: Sequence[TimedBurst]) -> None:
        super().__init__(Path("bursts"))
        self._bursts = bursts

    def bursts(self, on_damage: OnDamage) -> Iterator[TimedBurst]:
        return iter(self._bursts)
