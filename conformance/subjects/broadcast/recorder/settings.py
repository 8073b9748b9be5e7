"""What the user says of a recording."""

from dataclasses import dataclass
from datetime import tzinfo
from typing import Literal

from gbas_ref.files.times import NS_PER_S


@dataclass(frozen=True)
class Settings:
    """None is for what the user has not said.

    `delay_ns` is how much later than the transmission a stamp is. To give `time_error_ns` is to vouch for the stamps.
    `loss` is the share of the bursts that the recorder may lose.
    """

    station: str | None = None
    delay_ns: int | None = None
    time_error_ns: int | None = None
    stamped_at: Literal["start", "end"] | None = None
    time_zone: tzinfo | None = None
    loss: float | None = None

    def arguments(self) -> list[str]:
        options = {
            "--station": self.station,
            "--recording-delay": None if self.delay_ns is None else self.delay_ns / NS_PER_S,
            "--recording-time-error": None if self.time_error_ns is None else self.time_error_ns / NS_PER_S,
            "--stamped-at": self.stamped_at,
            "--time-zone": self.time_zone,
            "--recording-loss": self.loss,
        }
        return [f"{flag}={value}" for flag, value in options.items() if value is not None]


NO_RECORDER = Settings(delay_ns=0, time_error_ns=0, stamped_at="start", loss=0.0)
"""For bursts that come straight from a station's software."""
