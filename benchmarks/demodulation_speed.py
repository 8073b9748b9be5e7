"""Demodulation and measurement against real time, in CPU time: `python -m benchmarks.demodulation_speed`.

The target is 20 times real time at 105 kS/s, for a FAST D station's two full slots a frame.
"""

import argparse
import tempfile
import time
import tracemalloc
from pathlib import Path

from benchmarks.full_bursts import full_block
from gbas_ref.iq.captures import Capture, raw_capture
from gbas_ref.iq.channel import Channel
from gbas_ref.iq.demodulator import SLOT_S, demodulate
from gbas_ref.iq.modulator import Transmitter, modulate, with_noise
from gbas_ref.iq.sample_formats import sample_format
from gbas_ref.vdb.bursts import encode_burst

TARGET = 20
# Samples a second, slots in use, and the share of --seconds to run
LOADS = [(105e3, 2, 1), (105e3, 8, 1 / 2), (2.4e6, 2, 1 / 10)]


def recorded(path: Path, rate_hz: float, slots: int, frames: int) -> Capture:
    numbers = [8 * frame + slot for frame in range(frames) for slot in range(slots)]
    bursts = ((number * SLOT_S + 95.2e-6, encode_burst("A", full_block(number))) for number in numbers)
    transmitter, stored = Transmitter(carrier_offset_hz=418, symbol_rate_error_ppm=50), sample_format("ci16")
    with path.open("wb") as file:
        for chunk in with_noise(modulate(bursts, frames / 2, rate_hz, transmitter), 25, rate_hz, transmitter):
            file.write(stored.write(chunk))
    return raw_capture(path, stored)


def decoded_count(capture: Capture, rate_hz: float) -> int:
    bursts = demodulate((samples for samples, _ in capture.chunks()), Channel(rate_hz))
    return sum(burst.measurements is not None for burst in bursts)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=60)
    seconds, speeds = parser.parse_args().seconds, []
    for rate_hz, slots, share in LOADS:
        frames = max(2, round(2 * seconds * share))
        with tempfile.TemporaryDirectory() as folder:
            capture = recorded(Path(folder, "samples.ci16"), rate_hz, slots, frames)
            started = time.process_time()
            count = decoded_count(capture, rate_hz)
            speeds.append(frames / 2 / (time.process_time() - started) if count == frames * slots else 0)
            tracemalloc.start()
            decoded_count(capture, rate_hz)
            peak_mb = tracemalloc.get_traced_memory()[1] / 1e6
            tracemalloc.stop()
        print(
            f"{rate_hz / 1e3:5.0f} kS/s, {slots} slots, {frames / 2:4.0f} s: {count} of {frames * slots} bursts,"
            f" {speeds[-1]:5.1f} times real time, {peak_mb:.0f} MB allocated at most"
        )
    return 0 if speeds[0] >= TARGET else 1


if __name__ == "__main__":
    raise SystemExit(main())
