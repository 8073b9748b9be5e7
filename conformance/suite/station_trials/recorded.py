"""The recording that a user put back, as a broadcast for each scenario of its trial."""

import math
from functools import cache, cached_property
from itertools import islice
from operator import itemgetter
from pathlib import Path
from statistics import median

from conformance.adapter import NotOffered
from conformance.core.protocol import Json, SubjectError
from conformance.running.run import Run
from conformance.subjects.trial_logs.folders import TrialFolder, Trials
from conformance.suite.station_scenarios.broadcast import FRAME_S, Broadcast
from conformance.suite.station_scenarios.scenario import CONTROL
from conformance.suite.station_trials.episode import Episode
from conformance.suite.station_trials.itineraries import Itinerary
from conformance.suite.station_trials.own_measurements import OwnMeasurements, own_measurements
from conformance.suite.station_trials.stamps import stamp_errors
from conformance.suite.station_trials.trial import KIND, StationTrial
from conformance.suite.trials.trial import Bench
from gbas_ref.errors import InputError
from gbas_ref.files.times import NS_PER_S
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.recordings.reading import read_bursts

MAX_BURSTS = 200_000

# A correction that is older than this as it is sent shows a wrong clock, since no aircraft would use it.
_OLDEST_S = 3.5
_SAME_PLACE_DEG = 0.001
# The data of a row that is no burst, and says that the recorder was still running
STILL_RECORDING = "00"


def recorded_trial(itinerary: Itinerary, run: Run) -> "RecordedTrial":
    """Raises `NotOffered` where there is nothing to judge."""

    def read() -> RecordedTrial | str:
        trials = run.source(Trials)
        folders = [each for each in (trials.of_kind(KIND) if trials else ()) if each.manifest["name"] == itinerary.name]
        if not (trials and folders):
            return f"it needs the trial {itinerary.name}, which `gbas export trials` writes"
        if len(returned := [(each, path) for each in folders if (path := each.returned())]) > 1:
            raise InputError(f"is of the same trial as {returned[0][1]}; keep one", returned[1][1])
        if not returned:
            return f"the trial {folders[0].name} has no recording.csv"
        [(folder, path)] = returned
        if not (trial := StationTrial(run.catalogue, itinerary, Bench.of(folder))).is_that_of(folder):
            return f"the scenarios of {folder.name} have changed since its export; export and run it again"
        return RecordedTrial(trial, folder, path, trials)

    if isinstance(found := run.shared((RecordedTrial, itinerary), read), str):
        raise NotOffered(found)
    return found


def _read(path: Path) -> list[TimedBurst]:
    if len(bursts := list(islice(read_bursts(path, lambda _: None), MAX_BURSTS + 1))) > MAX_BURSTS:
        raise InputError(f"has more than the limit of {MAX_BURSTS:,} bursts; cut it to the time of its trial", path)
    return bursts


class RecordedTrial:
    """A line that cannot be read counts as a burst that the recorder lost."""

    def __init__(self, trial: StationTrial, folder: TrialFolder, path: Path, trials: Trials) -> None:
        self.trial, self.folder, self.trials, self._path = trial, folder, trials, path
        start_ns = round(trial.start_s) * NS_PER_S
        rows: list[Json] = [
            {"time_s": (each.gps_ns - start_ns) / NS_PER_S, "ssid": each.ssid, "data_hex": each.data.hex()}
            for each in _read(path)
            if each.gps_ns is not None
        ]
        self.bursts = sorted((each for each in rows if each["data_hex"] != STILL_RECORDING), key=itemgetter("time_s"))
        if not self.bursts:
            raise InputError("has no times, and a trial needs the time of each burst", path)
        self.is_closed = any(
            each["data_hex"] == STILL_RECORDING and each["time_s"] >= trial.duration_s for each in rows
        )
        trials.refuse_if_foreign(folder, path, *(trial.start_s + self.bursts[end]["time_s"] for end in (0, -1)))
        self.broadcast = cache(self._broadcast)
        self._control = self._checked_control()
        self._receivers = self._checked_receivers()

    @cached_property
    def _own(self) -> list[OwnMeasurements]:
        own = own_measurements(self.trial, self.folder, self.trials)
        return own[: self._receivers] if len(own) >= (self._receivers or 1) else []

    def _broadcast(self, name: str, lenient: bool) -> Broadcast:
        """Times that may be wrong are taken as late, or for a lenient reading as early."""
        given, last_s = self.trial.legs[name], self.bursts[-1]["time_s"]
        # A station may answer a fault with silence, which cannot be told from the end of the recording.
        needed_s = given["fault"]["from_s"] if "fault" in given and "events" not in given else given["end_s"]
        if last_s < needed_s - 2 * FRAME_S:
            raise NotOffered(f"the recording of {self.folder.name} ends at {last_s:.1f} s, before {name} is over")
        heard_s = [each["time_s"] for each in self.bursts if each["time_s"] < given["end_s"]]
        if heard_s and heard_s[-1] < given["end_s"] - 2 * FRAME_S and given["end_s"] <= last_s:
            gap = f"has a gap from {heard_s[-1]:.1f} s until after {name} is over"
            raise NotOffered(f"the recording of {self.folder.name} {gap}")
        noise_m = self.trial.bench.noise_m if self.trials.noise_m is None else self.trials.noise_m
        frames = {each // FRAME_S for each in heard_s if each >= given["report_from_s"]}
        if "fault" not in given and len(frames) * FRAME_S < (given["end_s"] - given["report_from_s"]) / 2:
            raise NotOffered(f"the recording of {self.folder.name} lacks more than half of {name}")
        errors = stamp_errors(self._control, self.trials, lenient)
        episode = Episode(self.trial, name, self._own, noise_m, lenient, errors.span_s)
        shift_s = -errors.late_s if lenient else errors.early_s
        return Broadcast(episode, {"bursts": [each | {"time_s": each["time_s"] + shift_s} for each in self.bursts]})

    def _checked_control(self) -> Broadcast:
        """A wrong clock or message type would make all else seem wrong."""
        main_type = self.trial.itinerary.message_types[0]
        advice = "give each burst's time by the trial's clock, with its time scale, or state --trial-time-error"
        try:
            control = Broadcast(Episode(self.trial, CONTROL, (), 0, False), {"bursts": self.bursts})
        except SubjectError as error:
            raise InputError(f"{error}; {advice}", self._path) from None
        if frames := control.frames():
            age_s = median(each.sent_s - each.applicable_s for each in frames)
            if not -self.trials.time_error_s <= age_s <= _OLDEST_S + self.trials.time_error_s:
                raise InputError(f"its times are {age_s:+.2f} s from its Z-counts; {advice}", self._path)
        elif control.frames(other := 1 if main_type == 101 else 101):
            raise InputError(f"holds Type {other}, but this trial is for a station with Type {main_type}", self._path)
        return control

    def _checked_receivers(self) -> int | None:
        """How many the station uses, at the trial's site. Type 2 has no code for one receiver."""
        world = self.trial.world
        if not (type_2 := self._control.type_2):
            return len(world.antennas_m)
        place_deg = type_2.latitude_deg, type_2.longitude_deg
        if math.dist(place_deg, (world.site["latitude_deg"], world.site["longitude_deg"])) > _SAME_PLACE_DEG:
            raise InputError("its Type 2 is of another site; set the station up as trial.json says", self._path)
        return type_2.reference_receivers and int(type_2.reference_receivers)
