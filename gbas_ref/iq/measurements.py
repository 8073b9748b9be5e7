"""What baseband shows of one burst. Nothing here knows a limit of the standard."""

from dataclasses import dataclass, field
from itertools import accumulate

import numpy as np

from gbas_ref.iq.detection import FIRST_SYNC_SYMBOL, PREAMBLE_SYMBOLS
from gbas_ref.iq.fitting import Fit, fit_burst, fit_roll_off
from gbas_ref.iq.modulator import burst_constellation
from gbas_ref.iq.pulse import Reals, Samples, constellation
from gbas_ref.iq.radio_signs import RadioSigns, radio_signs
from gbas_ref.iq.recovery import Recovered
from gbas_ref.vdb.blocks import split_blocks
from gbas_ref.vdb.bursts import MAX_APPLICATION_BYTES, encode_burst
from gbas_ref.vdb.crc import has_valid_crc
from gbas_ref.vdb.symbols import PHASES, SYMBOLS_PER_S, fill_bits

# In symbols. Table B-59 leaves 13 of silence after the longest burst's ramp-down.
RAMP_UP_TIMES = np.arange(-2, 5.01, 1 / 16)
RAMP_DOWN_TIMES = np.arange(0, 12.01, 1 / 16)
QUIET_BEFORE = np.arange(-13, -2.5, 1 / 4)

_QUIET_AFTER = 2 - QUIET_BEFORE[::-1]
_SYNC_TIMES = np.arange(FIRST_SYNC_SYMBOL, PREAMBLE_SYMBOLS) + 0.5
_LARGEST_ERROR_POWER = 0.15


@dataclass(frozen=True)
class Estimate:
    value: float
    sigma: float


@dataclass(frozen=True)
class Measurements:
    """Frequencies are by the recorder's clock. Powers and amplitudes are relative to a symbol's, except `mean_power`.

    `error_power` is the squared EVM with the recorder's noise in it, and `quiet_power` the power of the silence
    beside the burst. `ramp_up` is the amplitude at `RAMP_UP_TIMES` from the start of the burst, and `ramp_down`
    at `RAMP_DOWN_TIMES` from the end of its last information symbol; what the recording cuts off is None.
    `sync_amplitudes` are those of the synchronization field's symbols.
    """

    symbol_count: int
    mean_power: float
    error_power: float
    quiet_power: float | None
    carrier_offset_hz: Estimate
    symbols_per_s: Estimate
    roll_off: Estimate
    sync_amplitudes: Reals = field(repr=False)
    ramp_up: Reals | None = field(repr=False)
    ramp_down: Reals | None = field(repr=False)
    radio_signs: RadioSigns


def measure(
    samples: Samples, recovered: Recovered, rate_hz: float, centre_hz: float
) -> tuple[float, Measurements] | None:
    """The burst's start in samples, and its measurements. None if it is not certain which symbols were sent.

    `centre_hz` is where the centre of the recording lies in these samples.
    """
    symbols = _sent_symbols(recovered)
    if symbols is None:
        return None
    fit = fit_burst(samples, recovered, symbols)
    if not fit.error_power < _LARGEST_ERROR_POWER:
        return None
    count = len(symbols)
    before, ramp_up, sync, ramp_down, after = _amplitudes(
        fit, [QUIET_BEFORE, RAMP_UP_TIMES, _SYNC_TIMES, count + RAMP_DOWN_TIMES, count + _QUIET_AFTER]
    )
    if sync is None:
        return None
    quiet = after if before is None else before
    steady = samples[round(fit.start + FIRST_SYNC_SYMBOL * fit.samples_per_symbol) : round(recovered.peaks[-1])]
    symbols_per_s, hz_per_radian = rate_hz / fit.samples_per_symbol, rate_hz / (2 * np.pi)
    carrier_hz = fit.radians_per_sample * hz_per_radian
    return fit.start, Measurements(
        symbol_count=count - FIRST_SYNC_SYMBOL,
        mean_power=float(np.vdot(steady, steady).real) / len(steady),
        error_power=fit.error_power,
        quiet_power=None if quiet is None else float(quiet @ quiet) / len(quiet),
        carrier_offset_hz=Estimate(carrier_hz, fit.radians_per_sample_sigma * hz_per_radian),
        symbols_per_s=Estimate(symbols_per_s, SYMBOLS_PER_S * fit.samples_per_symbol_sigma / fit.samples_per_symbol),
        roll_off=Estimate(*fit_roll_off(fit, symbols)),
        sync_amplitudes=sync,
        ramp_up=ramp_up,
        ramp_down=ramp_down,
        radio_signs=radio_signs(fit, symbols, (carrier_hz - centre_hz) / symbols_per_s, (before, ramp_up, after)),
    )


def _sent_symbols(recovered: Recovered) -> Samples | None:
    burst = recovered.decoded
    if burst is None:
        return None
    received = constellation(np.frombuffer(bytes(recovered.steps), np.uint8).cumsum(dtype=int) % PHASES)
    if recovered.is_clean:
        return received
    data = burst.application_data
    if len(data) > MAX_APPLICATION_BYTES or not all(map(has_valid_crc, split_blocks(data))):
        return None
    sent = encode_burst(burst.ssid, data)
    corrected = burst_constellation(sent)
    if fill_bits(len(sent.scrambler_output)):
        # They are the station's choice, so the last step can only be taken as it was received.
        corrected[-1] = corrected[-2] * received[-1] / received[-2]
    return corrected


def _amplitudes(fit: Fit, spans: list[Reals]) -> list[Reals | None]:
    """At each span of times, unless the samples end within a symbol of it."""
    amplitudes = np.abs(fit.at(np.concatenate(spans)))
    earliest, latest = (
        1 - fit.start / fit.samples_per_symbol,
        (len(fit.samples) - fit.start) / fit.samples_per_symbol - 1,
    )
    return [
        amplitudes[end - len(times) : end] if earliest <= times[0] and times[-1] < latest else None
        for times, end in zip(spans, accumulate(map(len, spans)), strict=True)
    ]
