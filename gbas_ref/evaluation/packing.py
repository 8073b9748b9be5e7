"""Types 1 and 101 for many measurements at once (Tables B-70 and B-70A), tested equal to `gbas_ref.vdb`."""

import struct
from typing import NamedTuple

import numpy as np

from gbas_ref.gnss.arrays import Floats

# Z-count and flag; number of measurements and their type; P; ephemeris CRC; source availability duration
PREAMBLE = struct.Struct("<HBBHB")
Z_COUNT_BITS, COUNT_BITS = 14, 5
Z_COUNT_STEP_S, DECORRELATION_STEP = 0.1, 5e-6
NOT_PROVIDED = 0xFF

_PRC_STEP_M, _RRC_STEP_M_S = 0.01, 0.001
_LARGEST_WORD, _LARGEST_B = 32767, 127
_INVALID, _NOT_USED = 0xFF, -128
_FIELDS = [("source_id", "u1"), ("iod", "u1"), ("prc", "<i2"), ("rrc", "<i2"), ("sigma", "u1")]


class Measurements(NamedTuple):
    """An item of each array for each measurement block. NaN stands for a special code."""

    source_id: np.ndarray
    iod: np.ndarray
    prc_m: Floats
    rrc_m_s: Floats
    sigma_m: Floats
    b_m: Floats


class Form(NamedTuple):
    message_type: int
    has_b_values: bool

    @property
    def dtype(self) -> np.dtype:
        return np.dtype([*_FIELDS, ("b", "i1", (4 * self.has_b_values,))])

    @property
    def steps_m(self) -> tuple[float, float]:
        """Of σ_pr_gnd and of the B values."""
        return (0.02, 0.05) if self.message_type == 1 else (0.2, 0.2)

    def pack(self, values: Measurements) -> bytes:
        """σ is rounded up. A value that its field cannot hold makes the correction invalid; it is never clipped."""
        sigma_step_m, b_step_m = self.steps_m
        prc, rrc = np.rint(values.prc_m / _PRC_STEP_M), np.rint(values.rrc_m_s / _RRC_STEP_M_S)
        sigma = np.ceil(values.sigma_m / sigma_step_m - 1e-9)
        b = np.rint(values.b_m[:, : 4 * self.has_b_values] / b_step_m)
        fits = (np.maximum(abs(prc), abs(rrc)) <= _LARGEST_WORD) & (sigma < _INVALID) & ~(abs(b) > _LARGEST_B).any(1)
        blocks = np.zeros(len(prc), self.dtype)
        blocks["source_id"], blocks["iod"] = values.source_id, values.iod
        blocks["prc"], blocks["rrc"] = np.where(fits, prc, 0), np.where(fits, rrc, 0)
        blocks["sigma"] = np.where(fits, sigma, _INVALID)
        blocks["b"] = np.where(fits[:, None] & np.isfinite(b), b, _NOT_USED)
        return blocks.tobytes()

    def unpack(self, octets: bytes) -> Measurements:
        sigma_step_m, b_step_m = self.steps_m
        blocks = np.frombuffer(octets, self.dtype)
        b_m = np.full((len(blocks), 4), np.nan)
        b_m[:, : 4 * self.has_b_values] = np.where(blocks["b"] == _NOT_USED, np.nan, blocks["b"] * b_step_m)
        sigma_m = np.where(blocks["sigma"] == _INVALID, np.nan, blocks["sigma"] * sigma_step_m)
        prc_m, rrc_m_s = blocks["prc"] * _PRC_STEP_M, blocks["rrc"] * _RRC_STEP_M_S
        return Measurements(blocks["source_id"], blocks["iod"], prc_m, rrc_m_s, sigma_m, b_m)
