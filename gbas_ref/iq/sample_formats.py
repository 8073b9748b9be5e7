"""How I and Q are stored, by SigMF's names for it. Full scale is 1."""

import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbas_ref.errors import InputError
from gbas_ref.iq.pulse import Samples

_NAME = re.compile(r"c(f64|f32|i32|u32|i16|u16|i8|u8)(_le|_be)?")
_OTHER_NAMES = {"cs8": "ci8", "sc8": "ci8", "cs16": "ci16", "sc16": "ci16", "fc32": "cf32", "cfile": "cf32"}
# Far above any scaling in use, and low enough that a power fits single precision
_LARGEST_VALUE = 1e12
_LEAST_PILE = 8


@dataclass(frozen=True)
class SampleFormat:
    """Each value takes `value_bytes` in the file, is read as a `number`, and uses `bits` of that."""

    name: str
    number: np.dtype[Any]
    bits: int
    value_bytes: int

    @property
    def bytes_per_sample(self) -> int:
        return 2 * self.value_bytes

    @property
    def step(self) -> float:
        """The least change that a value can show, which is taken as none for floating point."""
        return 0.0 if self.number.kind == "f" else 1 / self._full_scale

    def read(self, content: bytes) -> tuple[Samples, int]:
        """The samples, and how many of their values are spoilt: clipped, or no usable number and so taken as zero."""
        numbers, spoilt = self._numbers(content), 0
        lowest, highest = (numbers.min(), numbers.max()) if len(numbers) else (0, 0)
        if self.number.kind == "f":
            if not -_LARGEST_VALUE <= float(lowest) <= float(highest) <= _LARGEST_VALUE:
                usable = np.abs(numbers) <= _LARGEST_VALUE
                numbers, spoilt = np.where(usable, numbers, 0), len(numbers) - int(np.count_nonzero(usable))
            return numbers.astype(np.float32).view(np.complex64), spoilt + _piled_up(numbers, 0)
        top = math.ceil(self._middle) + int(self._full_scale) - 1
        bottom = 0 if self._middle else -top
        if highest >= top or lowest <= bottom:
            spoilt = int(np.count_nonzero(numbers >= top) + np.count_nonzero(numbers <= bottom))
        values = numbers.astype(np.float32)
        if self._middle:
            values -= np.float32(self._middle)
        values *= np.float32(self.step)
        return values.view(np.complex64), spoilt or _piled_up(numbers, self._middle)

    def _numbers(self, content: bytes) -> NDArray[Any]:
        if self.value_bytes == self.number.itemsize:
            return np.frombuffer(content, self.number)
        # Each is read with the byte before it, which the shift then drops.
        count = len(content) // self.value_bytes
        wide = np.ndarray(count, self.number, b"\0" + content + bytes(3), strides=self.value_bytes)
        values: NDArray[Any] = wide >> 8
        return values

    def write(self, samples: Samples) -> bytes:
        values = samples.astype(complex).view(float)
        if self.number.kind != "f":
            limits = np.iinfo(self.number)
            values = np.clip(np.rint(values * self._full_scale + self._middle), limits.min, limits.max)
        return values.astype(self.number).tobytes()

    @property
    def _full_scale(self) -> float:
        return 2.0 ** (self.bits - 1)

    @property
    def _middle(self) -> float:
        return self._full_scale - 0.5 if self.number.kind == "u" else 0.0


PACKED_24_BITS = SampleFormat("ci24_le", np.dtype("<i4"), 24, 3)


def _piled_up(numbers: NDArray[Any], middle: float) -> int:
    """How many values were clipped below full scale, by a converter with fewer bits than the file.

    A signal's values grow rarer towards its peak, so the highest should not be far commoner than the next.
    """
    if not len(numbers) or (count := int(np.count_nonzero(numbers == (highest := numbers.max())))) < _LEAST_PILE:
        return 0
    near = numbers[(numbers < highest) & (numbers > middle + 0.9 * (float(highest) - middle))]
    return (
        2 * count if len(near) and count > _LEAST_PILE / 2 * np.count_nonzero(near == near.max()) + _LEAST_PILE else 0
    )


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
    return SampleFormat(f"c{kind}{bits}{order if bits > 8 else ''}", number, bits, bits // 8)
