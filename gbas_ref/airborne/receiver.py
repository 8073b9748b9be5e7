"""The receiver: messages and measurements in, an output for each epoch out."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gbas_ref.airborne.broadcast import Broadcast, DatabaseApproach, verified_message
from gbas_ref.airborne.navigation import Navigation
from gbas_ref.airborne.observations import Epoch
from gbas_ref.airborne.output import Alert, Output, ServiceUnavailableError
from gbas_ref.airborne.services import approach_service_types
from gbas_ref.airborne.settings import Settings
from gbas_ref.airborne.tracking import Tracker
from gbas_ref.protocols.projection import Floats
from gbas_ref.protocols.service_types import ServiceType
from gbas_ref.vdb.blocks import split_blocks

_DEFAULT_SETTINGS = Settings()


class Receiver:
    """Give it messages and epochs in the order of their times.

    A channel selects an approach or the positioning service. Without one, the receiver gives the positions and
    protection levels of its highest approach service type, with no alert limits and no deviations.
    """

    def __init__(
        self, channel: int | None, settings: Settings = _DEFAULT_SETTINGS, database: Sequence[DatabaseApproach] = ()
    ) -> None:
        self._has_channel = channel is not None
        self._settings = settings
        self._broadcast = Broadcast(channel, database)
        self._tracker = Tracker(settings)
        self._last: tuple[float, Floats] | None = None
        self._velocity_m_s: Floats = np.zeros(3)

    def receive(self, time_s: float, application_data: bytes, slot: str | None = None) -> None:
        """One or more message blocks, with the GPS time at which they were received, and their slot if it is known."""
        slot = slot if self._settings.authentication else None
        for block in split_blocks(application_data):
            if message := verified_message(block):
                if slot and not self._broadcast.is_in_slot_group(message, slot):
                    continue
                self._broadcast.accept(time_s, message)

    def track(self, epoch: Epoch) -> None:
        """Take an epoch for which no output is wanted."""
        self._tracker.update(epoch)
        self._broadcast.final_stages = epoch.final_stages

    def process(self, epoch: Epoch) -> Output:
        """The highest service type without an alert, or else the one that gives the most (D 7.1.2.1.2)."""
        self.track(epoch)
        outputs = []
        try:
            service_types = self._service_types()
        except ServiceUnavailableError as error:
            return Output(time_s=epoch.time_s, alerts=(error.alert,))
        for service_type in service_types:
            outputs.append(self._output(service_type, epoch))
            if outputs[-1].available:
                break
        best = max(outputs, key=lambda each: (each.available, each.lateral_guidance, each.position_m is not None))
        self._note_position(best)
        fallback = () if best is outputs[0] else outputs[0].alerts
        return replace(best, selected_service_type=service_types[0], fallback=fallback)

    def _service_types(self) -> list[ServiceType]:
        fas = self._broadcast.fas
        if self._broadcast.offers_positioning:
            return [ServiceType.POSITIONING]
        if self._has_channel and fas is None:
            raise ServiceUnavailableError(Alert.NOT_ACQUIRED)
        designator = fas.approach_performance_designator if fas else None
        if service_types := approach_service_types(self._settings.service_types, designator):
            return service_types
        raise ServiceUnavailableError(Alert.NOT_SUPPORTED)

    def _output(self, service_type: ServiceType, epoch: Epoch) -> Output:
        station, time_s = self._broadcast.station, epoch.time_s
        if station is None or station.type_2 is None:
            return Output(time_s=time_s, alerts=(Alert.NOT_ACQUIRED,))
        speed_m_s = self._horizontal_speed_m_s() if epoch.speed_m_s is None else epoch.speed_m_s
        navigation = Navigation(
            service_type, time_s, speed_m_s, station, station.type_2, self._broadcast.fas, self._tracker, self._settings
        )
        try:
            return navigation.output(self._predicted_position_m(time_s))
        except ServiceUnavailableError as error:
            return Output(time_s=time_s, alerts=(error.alert,))

    def _predicted_position_m(self, time_s: float) -> Floats | None:
        if self._last is None or time_s - self._last[0] > self._settings.max_gap_s:
            return None
        return self._last[1] + self._velocity_m_s * (time_s - self._last[0])

    def _horizontal_speed_m_s(self) -> float:
        if self._last is None:
            return 0.0
        upwards = self._last[1] / math.hypot(*self._last[1])
        return math.hypot(*(self._velocity_m_s - (self._velocity_m_s @ upwards) * upwards))

    def _note_position(self, output: Output) -> None:
        if output.position_m is not None:
            position_m = np.array(output.position_m)
            if self._last is not None:
                self._velocity_m_s = (position_m - self._last[1]) / (output.time_s - self._last[0])
            self._last = (output.time_s, position_m)
