"""Message failure rate against Es/N0, beside D8PSK theory: `python -m benchmarks.failure_rate`.

The demodulator gets full-length bursts at 105 kS/s, 418 Hz and 50 ppm off. The theory is that of a matched filter
and differential detection, with independent symbol errors and up to three wrong bytes corrected.
"""

import argparse
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from scipy import integrate, stats

from benchmarks.full_bursts import full_block
from gbas_ref.iq.channel import Channel
from gbas_ref.iq.demodulator import SLOT_S, demodulate
from gbas_ref.iq.modulator import Transmitter, modulate, with_noise
from gbas_ref.vdb.bursts import encode_burst

RATE_HZ = 105e3
ES_N0_DB = np.arange(16, 20.1, 0.5)
CODED_BYTES, CORRECTABLE_BYTES = 228, 3
# B-3.6.8.2.2.3
REQUIRED_RATE = 1e-3


def theory(es_n0_db: float) -> float:
    """Pawula's symbol error rate for differential 8-PSK. A Gray-coded error spoils one bit, and so one byte."""

    def integrand(angle: float) -> float:
        distance = 1 - np.cos(np.pi / 8) * np.cos(angle)
        return np.exp(-(10 ** (es_n0_db / 10)) * distance) / distance

    symbol_error = np.sin(np.pi / 8) / (2 * np.pi) * integrate.quad(integrand, -np.pi / 2, np.pi / 2)[0]
    return stats.binom.sf(CORRECTABLE_BYTES, CODED_BYTES, 1 - (1 - symbol_error) ** (8 / 3))


def demodulator(es_n0_db: float, most_messages: int) -> tuple[int, int]:
    """Failures and messages sent, going on until there are fifty failures."""
    transmitter, failures, sent = Transmitter(carrier_offset_hz=418, symbol_rate_error_ppm=50), 0, 0
    while failures < 50 and sent < most_messages:
        blocks = [full_block(sent + number) for number in range(100)]
        bursts = [(0.01 + number * SLOT_S, encode_burst("A", block)) for number, block in enumerate(blocks)]
        clean = modulate(bursts, (len(blocks) + 1) * SLOT_S, RATE_HZ, transmitter)
        received = demodulate(with_noise(clean, es_n0_db, RATE_HZ, transmitter, seed=sent), Channel(RATE_HZ))
        failures += len(set(blocks) - {burst.decoded.application_data for burst in received if burst.decoded})
        sent += len(blocks)
    return failures, sent


def plot(counts: list[tuple[int, int]], path: Path) -> None:
    figure = Figure(figsize=(7, 4.5), layout="constrained")
    axes = figure.subplots()
    fine = np.arange(ES_N0_DB[0], ES_N0_DB[-1] + 0.01, 0.05)
    axes.semilogy(fine, [theory(each) for each in fine], label="D8PSK theory")
    rates = np.array([failures / sent or np.nan for failures, sent in counts])
    lows, highs = np.transpose([stats.binomtest(*each).proportion_ci() for each in counts])
    axes.errorbar(
        ES_N0_DB, rates, [rates - lows, highs - rates], fmt="oC1", capsize=3, label="demodulator, 95% interval"
    )
    if (unfailing := np.isnan(rates)).any():
        axes.plot(ES_N0_DB[unfailing], highs[unfailing], "vC1", label="demodulator, no failure: upper bound")
    axes.axhline(REQUIRED_RATE, color="grey", linestyle=":", label="1 in 1,000 (B-3.6.8.2.2.3)")
    axes.set(xlabel="Es/N0 (dB)", ylabel="message failure rate", ylim=(1e-5, 1.5), title="222-byte messages")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower left")
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--messages", type=int, default=3000, help="the most to send at one Es/N0")
    parser.add_argument("--plot", type=Path, default=Path("reports/runs/failure-rate.png"))
    options = parser.parse_args()
    counts = []
    print("Es/N0    theory  demodulator")
    for es_n0_db in ES_N0_DB:
        counts.append(demodulator(es_n0_db, options.messages))
        failures, sent = counts[-1]
        print(f"{es_n0_db:5.1f}  {theory(es_n0_db):8.2e}  {failures / sent:8.2e} ({failures} of {sent})")
    plot(counts, options.plot)
    print(f"The plot is in {options.plot}.")


if __name__ == "__main__":
    main()
