"""`gbas run` on a long FAST D recording, against the floor of reading it, decoding its hex and checking its CRCs.

python -m benchmarks.recording_speed [HOURS]

The targets for 24 hours are 10 times the floor, and memory that does not grow with the length. The last rows are of a
computer's stamps, from which frames and slots have to be recovered. They have no target for speed.
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import product
from pathlib import Path

import anycrc
from tabulate import tabulate

from examples import make_recording as example
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.recordings.plain import csv_lines
from gbas_ref.vdb.blocks import encode_message
from gbas_ref.vdb.crc import message_crc

FRAMES_PER_HOUR = 7200
FRAMES_BETWEEN_RISES = 2400
FRAMES_BETWEEN_EPHEMERIDES = 1200
REPEATS = 2
JITTER_US, LOSS = 20_000, 0.02

filler = lru_cache(example.filler)


@lru_cache(maxsize=64)
def templates(issues: tuple[tuple[int, int], ...]) -> tuple[bytes, bytes]:
    """Types 1 and 11 for these sources and IODs."""
    sources = [source for source, _ in issues]
    type_1 = example.type_1(0, sources)
    measurements = tuple(replace(each, iod=iod) for each, (_, iod) in zip(type_1.measurements, issues, strict=True))
    type_1 = replace(type_1, measurements=measurements, ephemeris_crc=256 * issues[0][0] + issues[0][1])
    return encode_message(type_1), encode_message(example.type_11(0, sources))


def bursts(frames: int) -> Iterator[TimedBurst]:
    """Twelve satellites that rise, set and change their ephemerides, with corrections that never repeat."""
    noise, iods, turn = random.Random(0), dict.fromkeys(range(1, 33), 0), 0
    in_view = list(example.SATELLITES)
    type_2, type_4 = encode_message(example.TYPE_2), encode_message(example.TYPE_4)
    for frame in range(frames):
        if frame % FRAMES_BETWEEN_RISES == 0:
            in_view[noise.randrange(12)] = noise.choice([each for each in iods if each not in in_view])
        since_change = (frame - 100) % FRAMES_BETWEEN_EPHEMERIDES
        turn += since_change not in (1, 2)
        sources = example.in_turn(turn, in_view)
        iods[sources[0]] = (iods[sources[0]] + (since_change == 0)) % 256
        blocks = templates(tuple((source, iods[source]) for source in sources))
        for slot, template, first_prc, stride, extra in (
            ("C", blocks[0], 15, 11, type_2 * (frame % 20 == 2)),
            ("D", blocks[1], 11, 7, type_4 * (frame % 4 == 3)),
        ):
            block = bytearray(template[:-4])
            block[6:8] = round(example.z_count_s(frame) * 10).to_bytes(2, "little")
            block[first_prc::stride] = noise.randbytes(len(sources))
            data = bytes(block) + message_crc(bytes(block)) + extra
            yield TimedBurst(example.burst_start_ns(frame, slot), "C", data + filler(len(data)))


def as_a_computer_logs(sent: Iterator[TimedBurst]) -> Iterator[TimedBurst]:
    noise = random.Random(1)
    for burst in sent:
        if noise.random() >= LOSS:
            yield replace(burst, gps_ns=(burst.gps_ns or 0) + 1000 * noise.randint(-JITTER_US, JITTER_US))


def floor_s(path: Path) -> float:
    remainder = anycrc.CRC(width=32, poly=0x814141AB, init=0, refin=True, refout=True, xorout=0).calc
    started = time.process_time()
    with path.open() as file:
        next(file)
        for line in file:
            data, start = bytes.fromhex(line.split(",")[2]), 0
            while start < len(data):
                end = start + data[start + 5]
                if remainder(data[start:end]):
                    sys.exit("a CRC is wrong")
                start = end
    return time.process_time() - started


def run_cost(path: Path) -> tuple[float, float]:
    """CPU seconds and peak MB of the whole command, with its start-up and reports."""
    command = [sys.executable, "-m", "conformance", "run", "--class", "FAST D", "--recording", str(path)]
    process = subprocess.Popen([*command, "--out", str(path.parent / "out")], stdout=subprocess.DEVNULL)
    _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode:
        sys.exit("the run failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000


def main() -> None:
    longest_hours = float(sys.argv[1]) if len(sys.argv) > 1 else 24
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "recording.csv")
        for stamps, hours in product(("precise", "a computer's"), (longest_hours / 24, longest_hours)):
            frames = round(hours * FRAMES_PER_HOUR)
            with path.open("w") as file:
                file.writelines(
                    csv_lines(bursts(frames) if stamps == "precise" else as_a_computer_logs(bursts(frames)))
                )
            costs = [(floor_s(path), *run_cost(path)) for _ in range(REPEATS)]
            least_floor_s, run_s, peak_mb = map(min, zip(*costs, strict=True))
            rows.append((stamps, hours, least_floor_s, run_s, run_s / least_floor_s, round(peak_mb)))
    headings = ("stamps", "hours", "floor, CPU s", "gbas run, CPU s", "times the floor", "MB")
    print(tabulate(rows, headings, "github", floatfmt=".2f"))


if __name__ == "__main__":
    main()
