"""Every epoch's corrections and B values at once: the batch form of `gbas_ref.ground.combination`."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from gbas_ref.batch.references import Reference
from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import PRNS, Flags, Floats, Integers, masked_mean, row_median
from gbas_ref.gnss.positions import geodetic
from gbas_ref.ground.settings import Settings
from gbas_ref.vdb.messages import FasDataSet


@dataclass(frozen=True, eq=False)
class Corrections:
    """NaN where there is no correction. B values have a first axis for the receiver.

    `unscreened_b_m` is before the consistency check, whose cut would flatter a noisy site.
    """

    time_s: Floats
    interval_s: float
    prc_m: Floats
    rrc_m_s: Floats
    b_m: Floats
    receivers: Integers
    age_s: Floats
    elevation_deg: Floats
    unscreened_b_m: Floats
    screened_out: int


def station_settings(references: Sequence[Reference], approach: FasDataSet | None) -> Settings:
    """The reference point is the middle of the antennas. Until the site is measured, its GAD is taken as A."""
    antennas_m = np.array([each.antenna_m for each in references])
    latitude_deg, longitude_deg, height_m = map(float, geodetic(antennas_m.mean(axis=0)))
    return Settings(
        antennas_m=antennas_m.tolist(),
        latitude_deg=latitude_deg,
        longitude_deg=longitude_deg,
        height_m=height_m,
        message_types=(1,) if len(references) > 1 else (101,),
        approaches=(approach,) if approach else (),
        accuracy_designator="A",
    )


def combine(references: Sequence[Reference], settings: Settings) -> Corrections:
    time_s = _station_epochs_s(references, settings.fewest_receivers)
    own_m = _aligned(references, "correction_m", time_s)
    elevation_deg = np.fmax.reduce(_aligned(references, "elevation_deg", time_s))
    own_m[:, ~(elevation_deg >= settings.mask_deg)] = np.nan
    for each_m in own_m:
        each_m[np.abs(each_m - row_median(each_m)[:, None]) > settings.thresholds.correction_m] = np.nan
    measured = np.isfinite(own_m)
    trusted = _consistent(own_m, measured, settings.thresholds.b_value_m)
    prc_m, b_m = _averaged(own_m, trusted)
    rrc_m_s, _ = _averaged(_aligned(references, "rate_m_s", time_s), trusted)
    receivers = trusted.sum(axis=0)
    prc_m[receivers < settings.fewest_receivers] = np.nan
    return Corrections(
        time_s=time_s,
        interval_s=float(np.median(np.diff(time_s))) if len(time_s) > 1 else 1.0,
        prc_m=prc_m,
        rrc_m_s=rrc_m_s,
        b_m=b_m,
        receivers=receivers,
        age_s=np.where(trusted, _aligned(references, "age_s", time_s), np.inf).min(axis=0),
        elevation_deg=elevation_deg,
        unscreened_b_m=_averaged(own_m, measured)[1],
        screened_out=int((measured & ~trusted).sum()),
    )


def _station_epochs_s(references: Sequence[Reference], fewest: int) -> Floats:
    for one, other in combinations([each.summary for each in references], 2):
        if one.is_same_receiver(other):
            raise InputError(f"holds the same measurements as {one.path}; give each receiver once", other.path)
    time_s, receivers = np.unique(np.concatenate([each.frame_s for each in references]), return_counts=True)
    shared_s: Floats = time_s[receivers >= fewest]
    for each in references:
        if not np.isin(each.frame_s, shared_s).any():
            spans = "; ".join(f"{other.summary.path} runs from {other.summary.span}" for other in references)
            raise InputError(f"does not overlap the other reference files in time: {spans}", each.summary.path)
    return shared_s


def _aligned(references: Sequence[Reference], name: str, time_s: Floats) -> Floats:
    values = np.full((len(references), len(time_s), PRNS), np.nan)
    for own, reference in zip(values, references, strict=True):
        _, rows, own_rows = np.intersect1d(time_s, reference.frame_s, assume_unique=True, return_indices=True)
        own[rows] = getattr(reference, name)[own_rows]
    return values


def _common(trusted: Flags) -> Flags:
    """The satellites that every working receiver tracks."""
    return np.asarray((trusted | ~trusted.any(axis=2, keepdims=True)).all(axis=0) & trusted.any(axis=0))


def _averaged(own: Floats, trusted: Flags) -> tuple[Floats, Floats]:
    """The mean over the receivers once their clocks are out, and the B values (B-3.6.5.5.1.2)."""
    adjusted = own - masked_mean(own, trusted & _common(trusted))[..., None]
    mean, count = masked_mean(adjusted, trusted, axis=0), trusted.sum(axis=0)
    return mean, np.where(trusted & (count > 1), (adjusted - mean) / np.maximum(count - 1, 1), np.nan)


def _consistent(own_m: Floats, measured: Flags, limit_m: float) -> Flags:
    """Leaves out the measurement with the largest B value until all are within the limit (B-3.6.7.2.2.5)."""
    trusted, epochs = measured.copy(), np.arange(own_m.shape[1])
    while len(epochs):
        sizes_m = np.nan_to_num(np.abs(_averaged(own_m[:, epochs], trusted[:, epochs])[1]))
        sizes_m = sizes_m.swapaxes(0, 1).reshape(len(epochs), -1)
        failed = sizes_m.max(axis=1) > limit_m
        receiver, column = np.divmod(sizes_m[failed].argmax(axis=1), PRNS)
        epochs = epochs[failed]
        trusted[receiver, epochs, column] = False
    return trusted
