"""Recorders as they are in the field. Each takes the bursts that were sent, and gives those that it logs."""

import math
import random
from dataclasses import dataclass, replace

from gbas_ref.vdb.blocks import split_blocks
from gbas_ref.vdb.bursts import SLOTS, burst_duration_s


@dataclass(frozen=True)
class FieldRecorder:
    """`stamps` marks the start or end of a burst, or each message.

    `steps` and `stalls` are (share of the recording, seconds), and `slews` add the seconds that each second gains.
    A stalled logger stamps the lines that it held up as it wakes.
    """

    jitter_s: float = 0
    mean_delay_s: float = 0
    offset_s: float = 0
    drift_ppm: float = 0
    steps: tuple = ()
    slews: tuple = ()
    stalls: tuple = ()
    stamps: str = "start"
    resolution_ns: int = 1000
    lost_bursts: float = 0
    lost_blocks: float = 0
    wrong_ssids: float = 0
    repeats: float = 0
    seed: int = 0

    def __call__(self, bursts):
        chance, logged = random.Random(self.seed), []
        first_ns, span_ns = bursts[0].gps_ns, bursts[-1].gps_ns - bursts[0].gps_ns
        for burst in bursts:
            if chance.random() < self.lost_bursts:
                continue
            elapsed_ns = burst.gps_ns - first_ns
            error_s = self.offset_s + self.drift_ppm * 1e-15 * elapsed_ns
            error_s += sum(size_s for share, size_s in self.steps if elapsed_ns >= share * span_ns)
            for share, size_s, rate in self.slews:
                error_s += math.copysign(min(max(elapsed_ns - share * span_ns, 0) / 1e9 * rate, abs(size_s)), size_s)
            ssid = chance.choice(SLOTS) if chance.random() < self.wrong_ssids else burst.ssid
            for data, after_s in self._lines(burst.data, chance):
                late_s = chance.uniform(-self.jitter_s, self.jitter_s) + self.mean_delay_s * chance.expovariate(1)
                after_s += self._held_up_s(elapsed_ns / 1e9 + after_s, span_ns / 1e9)
                stamp_ns = burst.gps_ns + round((error_s + after_s + late_s) * 1e9)
                stamp_ns -= stamp_ns % self.resolution_ns
                line = replace(burst, gps_ns=stamp_ns, ssid=ssid, data=data, resolution_ns=self.resolution_ns)
                logged += [line, replace(line)][: 1 + (chance.random() < self.repeats)]
        return logged

    def _held_up_s(self, at_s, span_s):
        """The lines that waited are then read at a thousand times their pace."""
        waits_s = ((share * span_s + length_s - at_s, length_s) for share, length_s in self.stalls)
        return max((0.999 * wait_s for wait_s, length_s in waits_s if 0 < wait_s < length_s), default=0)

    def _lines(self, data, chance):
        kept, end = [], 0
        for block in split_blocks(data):
            end += len(block)
            if chance.random() >= self.lost_blocks:
                kept.append((block, burst_duration_s(end) - 48 / 31_500))
        if self.stamps == "message" or not kept:
            return kept
        return [(b"".join(block for block, _ in kept), burst_duration_s(len(data)) * (self.stamps == "end"))]


def any_recorder(seed):
    """A mix of faults, with up to 10% loss. Only a clock that is unsteady is also off: a steady one is believed."""
    chance = random.Random(seed)

    def perhaps(value):
        return value if chance.random() < 0.5 else 0

    jitter_s = perhaps(chance.choice([0.002, 0.02, 0.05, chance.uniform(0.001, 0.05)]))
    mean_delay_s = 0 if jitter_s else perhaps(chance.uniform(0.001, 0.012))
    sizes_s = [0.125, 0.25, 0.5, 1, 2, chance.uniform(0.002, 0.1), chance.uniform(0.1, 3)]
    shares = chance.sample([0.2, 0.5, 0.8], chance.choice([0, 0, 1, 2]))
    loss, share_of_blocks = perhaps(chance.choice([0.01, 0.05, 0.1])), chance.choice([0, 0, 0.3, 1])
    offset_s = chance.choice([0, 0.009, -0.3, 1, 18, 19_800, chance.uniform(-5, 5)])
    return FieldRecorder(
        jitter_s=jitter_s,
        mean_delay_s=mean_delay_s,
        offset_s=offset_s if jitter_s or mean_delay_s else 0,
        drift_ppm=perhaps(chance.choice([-1, 1]) * chance.uniform(5, 100)),
        steps=tuple((share, chance.choice([-1, 1]) * chance.choice(sizes_s)) for share in shares),
        stamps=chance.choice(["start", "start", "end", "message"]),
        resolution_ns=chance.choice([1000, 1000, 10**6]),
        lost_bursts=loss * (1 - share_of_blocks),
        lost_blocks=loss * share_of_blocks,
        wrong_ssids=perhaps(0.02),
        repeats=perhaps(0.02),
        seed=seed,
    )


def any_busy_recorder(seed):
    """The same on a busy computer, whose logger stalls, whose clock may slew and whose stamps may be coarse."""
    chance, recorder = random.Random(f"busy {seed}"), any_recorder(seed)
    stalls = [(chance.random(), chance.uniform(0.2, chance.choice([1, 3]))) for _ in range(chance.choice([1, 3, 8]))]
    if chance.random() < 0.25:
        # It writes its file with a period.
        apart = chance.choice([4, 5, 10, 7.3]) / 119.56
        stalls = [(stalls[0][0] % apart + each * apart, min(stalls[0][1], 1.2)) for each in range(int(1 / apart))]
    slew = chance.random(), chance.choice([-1, 1]) * chance.uniform(0.05, 1.5), chance.choice([0.0005, 0.01, 1 / 12])
    return replace(
        recorder,
        mean_delay_s=recorder.mean_delay_s or 0.001,
        stalls=tuple(stalls),
        slews=(slew,) * (chance.random() < 0.4),
        resolution_ns=chance.choice([recorder.resolution_ns, recorder.resolution_ns, 10**7, 10**8, 10**8]),
    )


def what_its_user_says(recorder):
    """Some of the truth about it, or none."""
    chance = random.Random(f"user of {recorder.seed}")
    truth = {
        "stamped_at": "start" if recorder.stamps == "start" else "end",
        "loss": recorder.lost_bursts + recorder.lost_blocks or 0.01,
    }
    return {name: value if chance.random() < 0.3 else None for name, value in truth.items()}
