"""Types 1, 11 and 101 for many measurements at once. The layout and resolutions are those of `gbas_ref.vdb.tables`."""

from functools import cache
from typing import NamedTuple

import numpy as np

from gbas_ref.gnss.arrays import Floats
from gbas_ref.vdb.blocks import HEADER_BYTES
from gbas_ref.vdb.codings import Number
from gbas_ref.vdb.correction_layout import CorrectionLayout

_B_VALUES = 4


class Measurements(NamedTuple):
    """An item of each array for each measurement block. NaN stands for a special code.

    Type 11 has no IOD and no B values. Its `sigma_m` is σ_pr_gnd_D, and it alone has `sigma_30_m`.
    """

    source_id: np.ndarray
    iod: np.ndarray
    prc_m: Floats
    rrc_m_s: Floats
    sigma_m: Floats
    b_m: Floats
    sigma_30_m: Floats | None = None


@cache
def measurement_dtype(layout: CorrectionLayout) -> np.dtype:
    return np.dtype(
        [
            (
                name,
                f"<{'i' if place.number.signed else 'u'}{place.bits // 8}",
                (place.repeats,) * (name == "b_values_m"),
            )
            for name, place in layout.measurement.items()
        ]
    )


def pack(layout: CorrectionLayout, values: Measurements) -> bytes:
    """σ is rounded up. A value that its field cannot hold makes the correction invalid; it is never clipped."""
    codings = {name: place.number for name, place in layout.measurement.items()}
    counts = {name: np.rint(getattr(values, name) / codings[name].step) for name in ("prc_m", "rrc_m_s")}
    for name, sigma_m in zip(_sigma_names(layout), (values.sigma_m, values.sigma_30_m), strict=False):
        counts[name] = np.ceil(np.asarray(sigma_m) / codings[name].step - 1e-6)
    largest = {name: round(coding.high / coding.step) for name, coding in codings.items()}
    fits = np.all([abs(each) <= largest[name] for name, each in counts.items()], axis=0)
    blocks = np.zeros(len(fits), measurement_dtype(layout))
    blocks["ranging_source_id"] = values.source_id
    if "iod" in codings:
        b_counts = np.rint(values.b_m[:, : layout.measurement["b_values_m"].repeats] / codings["b_values_m"].step)
        fits &= ~(abs(b_counts) > largest["b_values_m"]).any(axis=1)
        has_b = fits[:, None] & np.isfinite(b_counts)
        blocks["iod"] = values.iod
        blocks["b_values_m"] = np.where(has_b, b_counts, _special_count(codings["b_values_m"]) or 0)
    for name, each in counts.items():
        blocks[name] = np.where(fits, each, _special_count(codings[name]) or 0)
    return blocks.tobytes()


def unpack(layout: CorrectionLayout, blocks: np.ndarray) -> Measurements:
    """`blocks` has the layout's `measurement_dtype`."""

    def values(name: str) -> Floats:
        coding = layout.measurement[name].number
        return (
            np.where(blocks[name] == _special_count(coding), np.nan, blocks[name] * coding.step)
            if coding.special
            else blocks[name] * coding.step
        )

    iod, b_m = np.zeros(len(blocks), int), np.full((len(blocks), _B_VALUES), np.nan)
    if "iod" in layout.measurement:
        iod, b_m[:, : layout.measurement["b_values_m"].repeats] = blocks["iod"], values("b_values_m")
    sigma_m, *sigma_30_m = map(values, _sigma_names(layout))
    return Measurements(blocks["ranging_source_id"], iod, values("prc_m"), values("rrc_m_s"), sigma_m, b_m, *sigma_30_m)


def message_fields(layout: CorrectionLayout, **codes: np.ndarray | int) -> np.ndarray:
    """For each message, the octets between its header and its measurement blocks. A field not named is zero."""
    fields = sum(
        np.asarray(codes[name], np.uint64) << np.uint64(place.first_bit - 8 * HEADER_BYTES)
        for name, place in layout.fields.items()
        if name in codes
    )
    return np.asarray(fields, "<u8").reshape(-1, 1).view(np.uint8)[:, : layout.start - HEADER_BYTES]


def _sigma_names(layout: CorrectionLayout) -> list[str]:
    return [name for name in layout.measurement if name.startswith("sigma")]


def _special_count(coding: Number) -> int | None:
    """The special code as the field's own signed or unsigned number."""
    if coding.special is None:
        return None
    return coding.special.code - (coding.signed << coding.bits)
