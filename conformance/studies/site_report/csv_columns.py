"""CSV from whole columns. A day has ten million cells, too many to format one by one."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from gbas_ref.files.times import NS_PER_S, format_utc
from gbas_ref.gnss.arrays import Floats

Cells = NDArray[np.uint8]
"""A row of characters for each cell. Zeros fill the places that it does not need."""


def numbers(values: np.ndarray, decimals: int = 3) -> Cells:
    """What is not known is left blank."""
    scaled = np.rint(values.astype(float) * 10**decimals)
    known = np.abs(scaled) < 1e18
    rest = np.where(known, np.abs(scaled), 0).astype(np.int64)
    characters = []
    for place in range(max(len(str(rest.max(initial=0))), decimals + 1)):
        if place == decimals > 0:
            characters.append(known * ord("."))
        higher = rest // 10
        characters.append((rest - 10 * higher + ord("0")) * (known if place <= decimals else rest > 0))
        rest = higher
    return np.array([(known & (scaled < 0)) * ord("-"), *characters[::-1]], np.uint8).T


def texts(words: Sequence[str]) -> Cells:
    """Our own words, which hold no comma or quotation mark."""
    encoded = np.array([each.encode() for each in words], dtype=bytes)
    return encoded.view(np.uint8).reshape(len(words), encoded.itemsize)


def times(time_s: Floats) -> Cells:
    moments_s, of_row = np.unique(time_s, return_inverse=True)
    return texts([format_utc(round(each * NS_PER_S), digits=3) for each in moments_s.tolist()])[of_row]


def csv_bytes(columns: Mapping[str, Cells], with_heading: bool = True) -> bytes:
    comma = np.full((len(next(iter(columns.values()))), 1), ord(","), np.uint8)
    rows = np.hstack([part for cells in columns.values() for part in (cells, comma)])
    rows[:, -1] = ord("\n")
    return (",".join(columns).encode() + b"\n") * with_heading + rows.tobytes().translate(None, b"\0")
