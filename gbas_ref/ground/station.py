"""The whole station: measurements in, bursts out."""

from collections.abc import Callable, Sequence

from gbas_ref.ground.corrections import CorrectionSet, Corrector
from gbas_ref.ground.measurements import Epoch
from gbas_ref.ground.messages import Composer
from gbas_ref.ground.monitors import BroadcastMonitor, TransmitterMonitor
from gbas_ref.ground.schedule import Burst, Scheduler
from gbas_ref.ground.settings import Settings

# What goes on the air for the application data that the transmitter is given
Transmitter = Callable[[bytes], bytes]


class Station:
    """Each epoch fills one frame, so only epochs 0.5 s apart give a broadcast at the standard's rates."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self.corrector = Corrector(settings)
        self._composer = Composer(settings)
        self._scheduler = Scheduler(settings)
        self._broadcast_monitor = BroadcastMonitor(settings.fast_d)
        self._transmitter_monitor = TransmitterMonitor(settings.slots, settings.thresholds)

    def step(self, time_s: float, epoch: Epoch, transmitter: Transmitter = bytes) -> list[Burst]:
        self.corrector.track(time_s, epoch)
        return self.broadcast(self.corrector.corrections(), transmitter)

    def measure_slots(self, powers_db: Sequence[float]) -> None:
        """Call it after each frame, with the transmitter's own power in slots A to H, in dB over the nominal."""
        self._transmitter_monitor.measure(powers_db)

    def broadcast(self, corrected: CorrectionSet, transmitter: Transmitter = bytes) -> list[Burst]:
        """After a broadcast mismatch, a station with authentication still fills its slots (B-3.6.7.3.1.1)."""
        if self._transmitter_monitor.tripped:
            return []
        mismatch = self._broadcast_monitor.tripped
        if mismatch and not self._settings.authenticates:
            return []
        if corrected.station_fault and self._settings.station_action == "stop":
            return []
        meant = self._scheduler.frame(corrected.time_s, [] if mismatch else self._composer.compose(corrected))
        sent = [burst._replace(data=transmitter(burst.data)) for burst in meant]
        self._broadcast_monitor.compare(corrected.time_s, [each.data for each in meant], [each.data for each in sent])
        return sent
