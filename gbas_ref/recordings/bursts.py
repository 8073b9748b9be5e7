"""A burst as a recording holds it."""

from dataclasses import dataclass
from pathlib import Path

from gbas_ref.files.times import format_utc


@dataclass(slots=True)
class TimedBurst:
    """`gps_ns` is the start of the burst, good to `resolution_ns`, and `data` is its application data.

    A recording may lack the time and the SSID. Where it does not show where bursts begin and end, `whole` is
    false. A format that holds whole bursts keeps their uncorrected `scrambled_bits`, with empty `data` if they
    cannot be decoded, and `corrected_symbols` if they can. `signal` is whatever a demodulator measured.

    `after_gap` says that the recorder lost samples just before it, and `has_zone` that its time was written with a
    zone or a scale.
    """

    gps_ns: int | None
    ssid: str | None
    data: bytes
    file: str = ""
    line: int = 0
    resolution_ns: int = 1
    whole: bool = True
    scrambled_bits: str | None = None
    corrected_symbols: int | None = None
    signal: object | None = None
    after_gap: bool = False
    has_zone: bool = True

    @property
    def place(self) -> str:
        """Such as `2026-03-14T23:59:20.250095Z (station.csv:2)`."""
        line = f"{Path(self.file).name}:{self.line}" if self.file else ""
        if self.gps_ns is None:
            return line or "an untimed burst"
        return f"{format_utc(self.gps_ns)} ({line})" if line else format_utc(self.gps_ns)
