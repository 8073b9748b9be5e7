"""The receiver's monitors of a solution, and what they leave out: the twin of `airborne.monitors` and `navigation`."""

from typing import NamedTuple

import numpy as np

from gbas_ref.airborne.monitors import LEAST_REDUNDANCY, WILD_IN_SIGMAS
from gbas_ref.airborne.output import Alert
from gbas_ref.batch.projection import dot, largest_one_and_two
from gbas_ref.batch.reasons import Reason, Reasons
from gbas_ref.batch.solution import Inputs, Solved, Solver
from gbas_ref.gnss.arrays import Flags, Floats, Integers
from gbas_ref.protocols.projection import UNKNOWNS
from gbas_ref.protocols.service_types import ServiceType


class Monitored(NamedTuple):
    """`alerts` is empty for an epoch that the monitors pass."""

    solved: Solved
    reasons: Reasons
    alerts: np.ndarray


def monitored(solver: Solver, inputs: Inputs, reasons: Reasons) -> Monitored:
    """Each epoch loses one source at a time, until its monitors pass or raise an alert."""
    reasons, alerts = reasons.copy(), np.full(len(reasons), "", dtype=object)
    whole = solved = solver.solve(inputs, reasons == Reason.USED)
    rows, before = np.arange(len(reasons)), reasons.copy()
    while len(rows):
        why, source, alerts[rows] = _objections(solver, solved)
        removing = (why != Reason.USED) & (alerts[rows] == "")
        rows = rows[removing]
        reasons[rows, source[removing]] = why[removing]
        if len(rows):
            solved = solver.solve(inputs.rows(rows), reasons[rows] == Reason.USED)
    if (reasons != before).any():
        whole = solver.solve(inputs, reasons == Reason.USED)
    screened_to_nothing = (reasons == Reason.GEOMETRY).any(axis=1) & np.isnan(whole.position_m[:, 0])
    alerts[screened_to_nothing] = Alert.GEOMETRY.value
    return Monitored(whole, reasons, alerts)


def _objections(solver: Solver, solved: Solved) -> tuple[Reasons, Integers, np.ndarray]:
    """For each epoch, from the first monitor that objects: why a source must go and which; or else an alert."""
    count, thresholds = solved.projection.used.sum(axis=0), solver.settings.monitors
    why, source, alerts = np.zeros(len(count), np.int8), np.zeros(len(count), np.int64), np.full(len(count), "", object)
    passing = np.isfinite(solved.position_m[:, 0])
    if solver.settings.wild_range_m is not None:
        wild, source = _wild_sources(solved, solver.settings.wild_range_m)
        why[passing & wild] = Reason.WILD_RANGE
        alerts[passing & wild & (count <= UNKNOWNS + 1)] = Alert.RANGES_DISAGREE.value
        passing &= ~wild
    if solver.service_type == ServiceType.D:
        screened, strongest = _screened_out(solver, solved)
        rows = np.flatnonzero(passing & screened)
        why[rows], source[rows] = Reason.GEOMETRY, strongest[rows]
        passing &= ~screened
        rows = np.flatnonzero(passing & (_dsigma_m(solver, solved) > thresholds.dsigma_threshold_m))
        source[rows], agrees = _agreeing_subsets(solver, solved, rows)
        why[rows], alerts[rows[~agrees]], passing[rows] = Reason.DSIGMA, Alert.DSIGMA.value, False
        faulty = _reference_receiver_errors_m(solver, solved) > thresholds.reference_receiver_threshold_m
        alerts[passing & faulty] = Alert.REFERENCE_RECEIVER_FAULT.value
    return why, source, alerts


def _wild_sources(solved: Solved, wild_range_m: float) -> tuple[Flags, Integers]:
    residual_m = np.nan_to_num(np.abs(solved.residual_m)) * solved.projection.used
    redundancy = np.maximum(solved.redundancy, LEAST_REDUNDANCY)
    in_sigmas = residual_m / np.sqrt(redundancy * (solved.variances.ground + solved.variances.rest))
    worst = in_sigmas.argmax(axis=0)
    at = worst, np.arange(len(worst))
    return (in_sigmas[at] > WILD_IN_SIGMAS) & (residual_m[at] / redundancy[at] > wild_range_m), worst


def _screened_out(solver: Solver, solved: Solved) -> tuple[Flags, Integers]:
    limits = solver.settings.monitors
    s_vert, s_lat = (
        np.abs(solved.projection.s_vert(solver.course.glide_path_angle_deg)),
        np.abs(solved.projection.s_lat),
    )
    largest, pair = largest_one_and_two(s_vert)
    vertical = (largest > limits.max_s_vert) | (pair > limits.max_s_vert_pair)
    return vertical | (s_lat.max(axis=0) > limits.max_s_lat), np.where(vertical, s_vert, s_lat).argmax(axis=0)


def _dsigma_m(solver: Solver, solved: Solved) -> Floats:
    along_m, across_m, vertical_m = solved.dual_solution_m(solver.course)
    return np.asarray(np.maximum(np.abs(vertical_m), np.hypot(along_m, across_m)))


def _agreeing_subsets(solver: Solver, solved: Solved, rows: Integers) -> tuple[Integers, Flags]:
    """The one source without which the two solutions agree best, and whether they then agree well enough."""
    used = solved.projection.used.T[rows]
    statistics_m = np.full(used.shape, np.inf)
    for source in np.flatnonzero(used.any(axis=0)).tolist():
        subset = solver.solve(solved.inputs.rows(rows), used & (np.arange(used.shape[1]) != source))
        possible = used[:, source] & np.isfinite(subset.position_m[:, 0])
        statistics_m[possible, source] = _dsigma_m(solver, subset)[possible]
    return statistics_m.argmin(axis=1), statistics_m.min(axis=1) <= solver.settings.monitors.dsigma_threshold_m


def _reference_receiver_errors_m(solver: Solver, solved: Solved) -> Floats:
    rows = solved.projection.s_vert(solver.course.glide_path_angle_deg), solved.projection.s_lat
    return np.asarray(np.abs([dot(row, b_m) for b_m in np.nan_to_num(solved.inputs.b_m.T) for row in rows]).max(axis=0))
