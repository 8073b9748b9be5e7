"""Leaving out a source whose ephemeris bound is too large (B-3.6.8.3.3.3.1): the twin of `Navigation._bounded`."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from gbas_ref.batch.monitors import Monitored, monitored
from gbas_ref.batch.reasons import Reason
from gbas_ref.batch.solution import Fixes, Solver
from gbas_ref.gnss.arrays import Flags, Floats


class AlertLimits(NamedTuple):
    """One for each epoch, or for all. A limit is infinite where it does not apply, and NaN where it is withdrawn."""

    hal_m: Floats | float
    lal_m: Floats | float
    val_m: Floats | float


# From times and positions
LimitsAt = Callable[[Floats, Floats], AlertLimits]


def within_ephemeris_bounds(
    solver: Solver, whole: Monitored, fixes: Fixes, time_s: Floats, services: Sequence[LimitsAt]
) -> Monitored:
    """Each epoch gets the sources that make the earliest of the services available. If none do, it keeps them all."""
    reasons, inputs = whole.reasons.copy(), whole.solved.inputs
    levels_m, bounds_m = _levels_and_bounds_m(fixes)
    undecided = (whole.alerts == "") & (bounds_m > levels_m).any(axis=0)
    for limits_at in services:
        rows = np.flatnonzero(undecided)
        trial, tried, subset, own_fixes = reasons[rows], rows, whole, Fixes._make(each[rows] for each in fixes)
        while len(rows):
            protected, excess_m = _against(limits_at(time_s[rows], own_fixes.position_m), own_fixes)
            if subset is not whole:
                protected &= subset.alerts == ""
            bounded = excess_m.max(axis=0) <= 0
            reasons[rows[protected & bounded]] = trial[protected & bounded]
            undecided[rows[protected & bounded]] = False
            if not (again := protected & ~bounded).any():
                break
            worst = solver.least_bounded(subset.solved)[excess_m.argmax(axis=0), tried]
            rows, trial = rows[again], trial[again]
            tried = np.arange(len(rows))
            trial[tried, worst[again]] = Reason.EPHEMERIS_BOUND
            subset = monitored(solver, inputs.rows(rows), trial)
            trial, own_fixes = subset.reasons, solver.fixes(subset.solved)
    if (reasons == whole.reasons).all():
        return whole
    return Monitored(solver.solve(inputs, reasons == Reason.USED), reasons, whole.alerts)


def _levels_and_bounds_m(fixes: Fixes) -> tuple[Floats, Floats]:
    return np.array([fixes.hpl_m, fixes.lpl_m, fixes.vpl_m]), np.array([fixes.heb_m, fixes.leb_m, fixes.veb_m])


def _against(limits: AlertLimits, fixes: Fixes) -> tuple[Flags, Floats]:
    """Whether the protection levels are below their limits, and how far each ephemeris bound is above its own."""
    levels_m, bounds_m = _levels_and_bounds_m(fixes)
    limits_m = np.array([np.broadcast_to(each, fixes.vpl_m.shape) for each in limits])
    return np.asarray((levels_m < limits_m).all(axis=0)), bounds_m - limits_m
