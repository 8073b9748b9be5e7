"""An unbroken run of samples in a file."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from gbas_ref.errors import InputError
from gbas_ref.files.times import Time
from gbas_ref.iq.pulse import Samples
from gbas_ref.iq.sample_formats import SampleFormat

_CHUNK_SAMPLES = 2**17


@dataclass(frozen=True, kw_only=True)
class Capture:
    """`start` is the time of the first sample, and `centre_hz` the frequency that the recorder was tuned to.

    Each `…_error_…` is how much the file may have rounded off. A start that `is_local` names no zone, and was read
    as UTC. The capture `keeps` alive whatever its file would vanish with.
    """

    path: Path
    sample_format: SampleFormat
    first_byte: int
    sample_count: int
    rate_hz: float | None = None
    rate_error_hz: float = 0.0
    centre_hz: float | None = None
    centre_error_hz: float = 0.0
    start: Time | None = None
    start_error_ns: int = 0
    start_is_local: bool = False
    keeps: object = field(default=None, compare=False)

    def part(self, first: int, most: int) -> "Capture":
        first_byte = self.first_byte + first * self.sample_format.bytes_per_sample
        return replace(self, first_byte=first_byte, sample_count=min(most, self.sample_count - first), start=None)

    def chunks(self, samples: int = _CHUNK_SAMPLES) -> Iterator[tuple[Samples, int]]:
        """The samples, each chunk with its count of spoilt values."""
        size = self.sample_format.bytes_per_sample
        try:
            with self.path.open("rb") as file:
                file.seek(self.first_byte)
                for done in range(0, self.sample_count, samples):
                    content = file.read(size * min(samples, self.sample_count - done))
                    yield self.sample_format.read(content[: len(content) // size * size])
        except OSError as error:
            raise InputError(error.strerror or str(error), self.path) from None


def file_size(path: Path) -> int:
    try:
        size = path.stat().st_size
    except OSError as error:
        raise InputError(error.strerror or str(error), path) from None
    if not path.is_file():
        raise InputError("not a regular file; save the samples to a file first", path)
    return size


def first_bytes(path: Path) -> bytes:
    file_size(path)
    try:
        with path.open("rb") as file:
            return file.read(64)
    except OSError as error:
        raise InputError(error.strerror or str(error), path) from None


def rate_error_hz(whole_rate_hz: float) -> float:
    """For a file that holds only whole numbers: a rate that is not round may have lost a fraction, as 39062.5 does."""
    return 1.0 if whole_rate_hz % 25 else 0.0


def raw_capture(path: Path, sample_format: SampleFormat) -> Capture:
    count = file_size(path) // sample_format.bytes_per_sample
    return Capture(path=path, sample_format=sample_format, first_byte=0, sample_count=count)
