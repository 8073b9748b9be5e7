"""Short synthetic broadcasts, and their verdicts."""

import random
from dataclasses import dataclass, field, replace

import numpy as np

from gbas_ref.files.times import parse_time
from gbas_ref.iq import sigmf
from gbas_ref.iq.modulator import Transmitter, burst_constellation, superpose, with_noise
from gbas_ref.iq.sample_formats import sample_format
from gbas_ref.vdb.bursts import encode_burst
from gbas_ref.vdb.crc import message_crc
from tests.support import judge

START = "2026-03-14T12:00:00Z"
CHANNEL_HZ = 113_000_000
# The GBAS ID BELL, and a message type that is not assigned
HEADER = bytes.fromhex("AA0C530863")
SIGNAL_CLAUSES = ["B-3.6.2.1", "B-3.6.2.3", "B-3.6.2.4", "B-3.6.2.5", "B-3.6.2.6", "B-3.6.3.1.4", "B-3.6.3.1.5"]


def random_block(size, seed, header=HEADER):
    covered = header + bytes([size]) + random.Random(seed).randbytes(size - 10)
    return covered + message_crc(covered)


@dataclass(frozen=True, kw_only=True)
class Broadcast:
    """A burst in slot B of each frame. `spoil` changes a burst's symbols, and `add` the whole signal."""

    transmitter: Transmitter = field(default_factory=Transmitter)
    frames: int = 6
    size: int = 222
    rate_hz: float = 48_000
    snr_db: float | None = None
    spoil: object = None
    add: object = None

    def sending(self, **changes):
        return replace(self, transmitter=replace(self.transmitter, **changes))

    def starts_s(self):
        return [frame / 2 + 0.0625 + 95.2e-6 for frame in range(self.frames)]

    def blocks(self):
        return [random_block(self.size, frame) for frame in range(self.frames)]

    def samples(self):
        waveforms = []
        for number, (start_s, block) in enumerate(zip(self.starts_s(), self.blocks(), strict=True)):
            symbols = burst_constellation(encode_burst("B", block))
            symbols = self.spoil(symbols, number) if self.spoil else symbols
            waveforms.append(self.transmitter.waveform(symbols, start_s, self.rate_hz))
        chunks = superpose(waveforms, round((self.frames / 2 - 0.3) * self.rate_hz))
        if self.snr_db is not None:
            chunks = with_noise(chunks, self.snr_db, self.rate_hz, self.transmitter)
        samples = np.concatenate(list(chunks))
        return samples + self.add(np.arange(len(samples)) / self.rate_hz) if self.add else samples

    def save(self, folder, stored="cf32", start=START):
        stored, path = sample_format(stored), folder / "signal.sigmf-meta"
        path.with_suffix(".sigmf-data").write_bytes(stored.write(self.samples()))
        path.write_text(sigmf.meta_text(stored, self.rate_hz, CHANNEL_HZ, parse_time(start).gps_ns, "a test"))
        return path


def judged(path, *options, clauses=SIGNAL_CLAUSES):
    return judge("--class", "FAST C", "--recording", path, *options, *(f"--clause={each}" for each in clauses))


def with_error_vector(percent, only=None):
    """Exactly that RMS error on each symbol after the preamble's first five, in random directions."""

    def spoil(symbols, number):
        errors = percent / 100 * np.exp(2j * np.pi * np.random.default_rng(number).random(len(symbols)))
        errors[:5] = 0
        return symbols + errors if only in (None, number) else symbols

    return spoil


def leak(dbc):
    """A carrier that never stops, at this level below the bursts' mean power."""
    return lambda times_s: 0.25 * np.sqrt(0.85) * 10 ** (dbc / 20) * np.exp(2j * np.pi * 40 * times_s)
