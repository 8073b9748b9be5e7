"""Demodulation and measurement against real time, in CPU time: `python -m benchmarks.demodulation_speed`.

Each load has its target. The time includes the search for lost samples, but not the one search for the carrier, which
is given beside it.
"""

import argparse
import tempfile
import time
import tracemalloc
from dataclasses import replace
from pathlib import Path

from benchmarks.full_bursts import full_block
from gbas_ref.iq.captures import Capture, raw_capture
from gbas_ref.iq.channel import Channel
from gbas_ref.iq.demodulator import SLOT_S, demodulate
from gbas_ref.iq.lost_samples import with_gaps_counted
from gbas_ref.iq.modulator import Transmitter, modulate, with_noise
from gbas_ref.iq.sample_formats import sample_format
from gbas_ref.iq.survey import find_carriers
from gbas_ref.vdb.bursts import encode_burst

# Samples a second, slots in use, the share of --seconds to run, and the target
LOADS = [(105e3, 2, 1, 20), (105e3, 8, 1 / 2, 25), (2.4e6, 2, 1 / 10, 12)]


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
    return sum(burst.measurements is not None for burst in with_gaps_counted(bursts))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=60)
    seconds, speeds = parser.parse_args().seconds, []
    for rate_hz, slots, share, _ in LOADS:
        frames = max(2, round(2 * seconds * share))
        with tempfile.TemporaryDirectory() as folder:
            capture = recorded(Path(folder, "samples.ci16"), rate_hz, slots, frames)
            started = time.process_time()
            count = decoded_count(capture, rate_hz)
            speeds.append(frames / 2 / (time.process_time() - started) if count == frames * slots else 0)
            started = time.process_time()
            find_carriers(replace(capture, rate_hz=rate_hz))
            search_s = time.process_time() - started
            tracemalloc.start()
            decoded_count(capture, rate_hz)
            peak_mb = tracemalloc.get_traced_memory()[1] / 1e6
            tracemalloc.stop()
        print(
            f"{rate_hz / 1e3:5.0f} kS/s, {slots} slots, {frames / 2:4.0f} s: {count} of {frames * slots} bursts,"
            f" {speeds[-1]:5.1f} times real time, {peak_mb:.0f} MB allocated at most;"
            f" {search_s:.2f} s to find the carrier"
        )
    return 0 if all(speed >= load[-1] for speed, load in zip(speeds, LOADS, strict=True)) else 1


if __name__ == "__main__":
    raise SystemExit(main())
