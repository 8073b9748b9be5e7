"""How I and Q are stored, by SigMF's names for it. Full scale is 1."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from gbas_ref.errors import InputError
from gbas_ref.iq.pulse import Samples

_NAME = re.compile(r"c(f64|f32|i32|u32|i16|u16|i8|u8)(_le|_be)?")
_OTHER_NAMES = {"cs8": "ci8", "sc8": "ci8", "cs16": "ci16", "sc16": "ci16", "fc32": "cf32", "cfile": "cf32"}
# Far above any scaling in use, and low enough that a power fits single precision
_LARGEST_VALUE = 1e12


@dataclass(frozen=True)
class SampleFormat:
    name: str
    number: np.dtype[Any]

    @property
    def bytes_per_sample(self) -> int:
        return 2 * self.number.itemsize

    @property
    def step(self) -> float:
        """The least change that a value can show, which is taken as none for floating point."""
        return 0.0 if self.number.kind == "f" else 1 / self._full_scale

    def read(self, content: bytes) -> tuple[Samples, int]:
        """The samples, and how many of their values are spoilt: clipped, or no usable number and so taken as zero."""
        numbers = np.frombuffer(content, self.number)
        if self.number.kind == "f":
            usable = np.abs(numbers) <= _LARGEST_VALUE
            values = np.where(usable, numbers, 0).astype(np.float32)
            return values.view(np.complex64), len(numbers) - int(np.count_nonzero(usable))
        limits = np.iinfo(self.number)
        clipped = np.count_nonzero(numbers == limits.max) + np.count_nonzero(numbers <= limits.min + (limits.min < 0))
        values = (numbers.astype(np.float32) - np.float32(self._middle)) / np.float32(self._full_scale)
        return values.view(np.complex64), int(clipped)

    def write(self, samples: Samples) -> bytes:
        values = samples.astype(complex).view(float)
        if self.number.kind != "f":
            limits = np.iinfo(self.number)
            values = np.clip(np.rint(values * self._full_scale + self._middle), limits.min, limits.max)
        return values.astype(self.number).tobytes()

    @property
    def _full_scale(self) -> float:
        return 2.0 ** (8 * self.number.itemsize - 1)

    @property
    def _middle(self) -> float:
        return self._full_scale - 0.5 if self.number.kind == "u" else 0.0


def is_sample_format(name: str) -> bool:
    return name.lower() in _OTHER_NAMES or bool(_NAME.fullmatch(name.lower()))


def sample_format(name: str) -> SampleFormat:
    """Little-endian unless the name ends in `_be`."""
    match = _NAME.fullmatch(_OTHER_NAMES.get(name.lower(), name.lower()))
    if not match:
        raise InputError(f"{name[:30]!r} is no format of complex samples; the usual ones are cu8, ci8, ci16 and cf32")
    kind, bits = match[1][0], int(match[1][1:])
    order = match[2] or "_le"
    number = np.dtype(f"{'>' if order == '_be' else '<'}{kind}{bits // 8}")
    return SampleFormat(f"c{kind}{bits}{order if bits > 8 else ''}", number)
