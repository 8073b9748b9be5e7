"""Types 1 and 101 for many measurements at once. Their layout and resolutions are those of `gbas_ref.vdb.tables`."""

from functools import cache
from typing import NamedTuple

import numpy as np

from gbas_ref.gnss.arrays import Floats
from gbas_ref.vdb.blocks import HEADER_BYTES
from gbas_ref.vdb.codings import Number
from gbas_ref.vdb.correction_layout import CorrectionLayout

_B_VALUES = 4


class Measurements(NamedTuple):
    """An item of each array for each measurement block. NaN stands for a special code."""

    source_id: np.ndarray
    iod: np.ndarray
    prc_m: Floats
    rrc_m_s: Floats
    sigma_m: Floats
    b_m: Floats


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
    counts = {
        "prc_m": np.rint(values.prc_m / codings["prc_m"].step),
        "rrc_m_s": np.rint(values.rrc_m_s / codings["rrc_m_s"].step),
        "sigma_pr_gnd_m": np.ceil(values.sigma_m / codings["sigma_pr_gnd_m"].step - 1e-9),
    }
    largest = {name: round(coding.high / coding.step) for name, coding in codings.items()}
    b_counts = np.rint(values.b_m[:, : layout.measurement["b_values_m"].repeats] / codings["b_values_m"].step)
    fits = np.all([abs(each) <= largest[name] for name, each in counts.items()], axis=0)
    fits &= ~(abs(b_counts) > largest["b_values_m"]).any(axis=1)
    blocks = np.zeros(len(fits), measurement_dtype(layout))
    blocks["ranging_source_id"], blocks["iod"] = values.source_id, values.iod
    for name, each in counts.items():
        blocks[name] = np.where(fits, each, _special_count(codings[name]) or 0)
    has_b = fits[:, None] & np.isfinite(b_counts)
    blocks["b_values_m"] = np.where(has_b, b_counts, _special_count(codings["b_values_m"]) or 0)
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

    b_m = np.full((len(blocks), _B_VALUES), np.nan)
    b_m[:, : layout.measurement["b_values_m"].repeats] = values("b_values_m")
    return Measurements(
        blocks["ranging_source_id"], blocks["iod"], values("prc_m"), values("rrc_m_s"), values("sigma_pr_gnd_m"), b_m
    )


def message_fields(layout: CorrectionLayout, **codes: int) -> bytes:
    """The octets between the header and the measurement blocks. A field that is not named is zero."""
    fields = sum(codes[name] << place.first_bit for name, place in layout.fields.items() if name in codes)
    return fields.to_bytes(layout.start, "little")[HEADER_BYTES:]


def _special_count(coding: Number) -> int | None:
    """The special code as the field's own signed or unsigned number."""
    if coding.special is None:
        return None
    return coding.special.code - (coding.signed << coding.bits)
