"""An unbroken run of samples in a file."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from gbas_ref.errors import InputError
from gbas_ref.files.times import Time
from gbas_ref.iq.pulse import Samples
from gbas_ref.iq.sample_formats import SampleFormat

_CHUNK_SAMPLES = 2**17


@dataclass(frozen=True, kw_only=True)
class Capture:
    """`start` is the time of the first sample, and `centre_hz` the frequency that the recorder was tuned to."""

    path: Path
    sample_format: SampleFormat
    first_byte: int
    sample_count: int
    rate_hz: float | None = None
    centre_hz: float | None = None
    start: Time | None = None

    def chunks(self) -> Iterator[tuple[Samples, int]]:
        """The samples, each chunk with its count of spoilt values."""
        size = self.sample_format.bytes_per_sample
        try:
            with self.path.open("rb") as file:
                file.seek(self.first_byte)
                for done in range(0, self.sample_count, _CHUNK_SAMPLES):
                    content = file.read(size * min(_CHUNK_SAMPLES, self.sample_count - done))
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


def raw_capture(path: Path, sample_format: SampleFormat) -> Capture:
    count = file_size(path) // sample_format.bytes_per_sample
    return Capture(path=path, sample_format=sample_format, first_byte=0, sample_count=count)
