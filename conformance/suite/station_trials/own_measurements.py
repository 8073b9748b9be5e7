"""The measurements that a station returned, in the form of the exact scenarios."""

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np

from conformance.subjects.trial_logs.folders import TrialFolder, Trials
from conformance.suite.station_scenarios.orbits import Array
from conformance.suite.station_scenarios.scenario import INTERVAL_S
from conformance.suite.station_trials.trial import OWN_MEASUREMENTS, StationTrial
from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import row_median
from gbas_ref.gnss.navigation import NONE
from gbas_ref.gnss.observations import read_observations
from gbas_ref.gnss.orbits import ranges, satellites_at_transmission

_OTHER_PLACE_M = 10.0


class OwnMeasurements(NamedTuple):
    """One receiver's, by satellite and epoch, less the range by the first ephemeris and less its clock.

    `locked_since_s` is the time from which each has been tracked without a break, and infinite where it is not.
    """

    code_m: Array
    carrier_m: Array
    locked_since_s: Array
    noise_m: float


def own_measurements(trial: StationTrial, folder: TrialFolder, trials: Trials) -> list[OwnMeasurements]:
    """For the first receivers, as far as there are files."""
    found = []
    for receiver, name in enumerate(OWN_MEASUREMENTS):
        if name not in trial.returns or not (path := folder.returned(name)):
            break
        found.append(_read(path, receiver, trial, folder, trials))
    return found


def _read(path: Path, receiver: int, trial: StationTrial, folder: TrialFolder, trials: Trials) -> OwnMeasurements:
    world, navigation = trial.world, trial.world.sky.navigation
    own = read_observations(path, navigation.systems, navigation.glonass_channels)
    trials.refuse_if_foreign(folder, path, own.time_s[0], own.time_s[-1])
    if own.interval_s != INTERVAL_S:
        cause = f"its epochs are {own.interval_s:g} s apart, and only those {INTERVAL_S:g} s apart can be used"
        raise InputError(f"{cause}; without this file, the stated noise is used", path)
    epochs = np.rint((own.time_s - trial.start_s) / INTERVAL_S).astype(int)
    within = (epochs >= 0) & (epochs < len(world.times_s))
    own, epochs, columns = own.rows(within), epochs[within], world.sky.columns[world.columns]
    chosen = np.full(own.code_m.shape, NONE)
    chosen[:, columns] = world.first_records
    position_m, clock_m = satellites_at_transmission(navigation, chosen, own.time_s, own.code_m)
    modelled_m = ranges(position_m[:, columns], world.antennas_m[receiver])[0] - clock_m[:, columns]

    ideal_code_m, ideal_carrier_m = (each[:, receiver].T for each in trial.signals.noiseless_m)
    code_m, carrier_m, lost_lock = np.full((3, *ideal_code_m.shape), np.nan)
    code_m[epochs], carrier_m[epochs] = own.code_m[:, columns] - modelled_m, own.carrier_m[:, columns] - modelled_m
    lost_lock[epochs] = own.lost_lock[:, columns]
    code_m -= row_median(code_m - ideal_code_m)[:, None]
    clock_steps_m = np.nan_to_num(row_median(np.diff(carrier_m - ideal_carrier_m, axis=0, prepend=np.nan)))
    carrier_m -= clock_steps_m.cumsum()[:, None]

    errors_m, tracked = code_m - ideal_code_m, np.isfinite(code_m + carrier_m)
    continued = tracked & np.vstack([np.zeros_like(tracked[:1]), tracked[:-1]]) & (lost_lock == 0)
    if not continued.any() or np.median(np.abs(errors_m[tracked])) > _OTHER_PLACE_M:
        raise InputError(f"its code and carrier are not those of this trial's reference receiver {receiver + 1}", path)
    since_s = np.maximum.accumulate(np.where(continued, 0, world.times_s[:, None]))
    # From epoch to epoch, so that a bias is no part of it. Noise that lasts a second changes by about one sigma.
    noise_m = math.sqrt(math.pi / 2) * float(np.abs(np.diff(errors_m, axis=0, prepend=np.nan))[continued].mean())
    return OwnMeasurements(code_m.T, carrier_m.T, np.where(tracked, since_s, np.inf).T, noise_m)
