"""Transmitters that break one rule of the signal each. tests/iq/test_measurements.py records and judges them."""

import numpy as np

from tests.iq.support import Broadcast, leak, with_error_vector


def settling_slowly(symbols, _):
    return symbols * (
        1 - 0.12 * np.exp(-np.maximum(np.arange(len(symbols)) - 2, 0) / 12) * (np.arange(len(symbols)) > 1)
    )


FAULTY_SIGNALS = {
    "carrier 2.01 ppm low": ("B-3.6.2.1", Broadcast().sending(carrier_offset_hz=-2.01 * 113)),
    "roll-off 0.35": ("B-3.6.2.3", Broadcast().sending(roll_off=0.35)),
    "EVM 6.6%": ("B-3.6.2.4", Broadcast(spoil=with_error_vector(6.6))),
    "symbol rate 50.5 ppm high": ("B-3.6.2.5", Broadcast().sending(symbol_rate_error_ppm=50.5)),
    "a leak of -104.5 dBc": ("B-3.6.2.6", Broadcast(add=leak(-104.5))),
    "90% after 252 µs": ("B-3.6.3.1.4", Broadcast().sending(ramp_up_symbols=3.1)),
    "not steady after five symbols": ("B-3.6.3.1.4", Broadcast(spoil=settling_slowly)),
    "30 dB down after 346 µs": ("B-3.6.3.1.5", Broadcast().sending(ramp_down_symbols=4.1)),
}
FAILED_ELSEWHERE = {clause for clause, _ in FAULTY_SIGNALS.values()}
