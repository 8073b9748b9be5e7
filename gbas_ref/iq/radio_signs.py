"""What in a burst's error has the form that a radio's own faults give it. The figures here judge the radio."""

import math
from dataclasses import dataclass

import numpy as np

from gbas_ref.iq.detection import FIRST_SYNC_SYMBOL, SYNC_STEPS
from gbas_ref.iq.filters import turned
from gbas_ref.iq.fitting import Fit
from gbas_ref.iq.pulse import Reals, Samples
from gbas_ref.vdb.symbols import SYMBOLS_PER_S

# A carrier nearer to the centre than the first has all of its image in the channel, and beyond the second none.
_WHOLE_IMAGE_HZ, _NO_IMAGE_HZ = 2_000, 12_500
_CUT_IMAGE_REACH = 3
_LEVEL_SYMBOLS = 8
_SIGMAS = 4
# In amplitude, at the end of the ramp and over the synchronization field
_RAMP_OVERSHOOT, _SYNC_OVERSHOOT = 0.12, 0.025
# Clear of the channel filter's ringing, at four values a symbol
_FAR_QUIET_VALUES = 24
_NOISE_FALL = 4
_LEAST_NOISE_POWER = 1e-6


@dataclass(frozen=True)
class RadioSigns:
    """The powers are parts of the error's, less what chance gives, so a mean over bursts is unbiased.

    `image_power` is that of the burst's mirror image about the centre of the recording, which unequal I and Q give.
    `level_power` is that of slow changes of amplitude. `gain_falls` says that the burst starts stronger than it goes
    on, or leaves less noise behind it than it found, as under automatic gain control.
    """

    image_power: float
    level_power: float
    gain_falls: bool


def radio_signs(
    fit: Fit, symbols: Samples, turns_per_symbol: float, edges: tuple[Reals | None, Reals | None, Reals | None]
) -> RadioSigns:
    """`turns_per_symbol` is how far the carrier lies from the centre of the recording.

    `edges` are the amplitudes in the silence before the burst, in its ramp-up, and in the silence after it.
    """
    ideal, (before, ramp_up, after) = symbols[FIRST_SYNC_SYMBOL:], edges
    in_amplitude = (fit.errors * ideal.conj()).real
    changes = in_amplitude[1:] - in_amplitude[:-1]
    scatter = math.sqrt(changes @ changes / len(changes) / 2)
    levels = in_amplitude[: len(ideal) // _LEVEL_SYMBOLS * _LEVEL_SYMBOLS].reshape(-1, _LEVEL_SYMBOLS).sum(axis=1)
    at_sync = float(in_amplitude[: len(SYNC_STEPS)].sum()) / len(SYNC_STEPS)
    overshoots = at_sync - _SIGMAS * scatter / math.sqrt(len(SYNC_STEPS)) > _SYNC_OVERSHOOT
    if ramp_up is not None:
        overshoots |= float(ramp_up[len(ramp_up) * 2 // 3 :].mean()) - 1 - _SIGMAS * scatter > _RAMP_OVERSHOOT
    return RadioSigns(
        image_power=_image_power(fit, ideal, turns_per_symbol),
        level_power=float(levels @ levels) / len(levels) / _LEVEL_SYMBOLS**2 - scatter**2 / _LEVEL_SYMBOLS,
        gain_falls=overshoots or (before is not None and after is not None and _noise_falls(before, after)),
    )


def _image_power(fit: Fit, ideal: Samples, turns_per_symbol: float) -> float:
    """The station's own image lies about its carrier instead, so it counts only where that is at the centre."""
    if (from_centre_hz := abs(turns_per_symbol) * SYMBOLS_PER_S) > _NO_IMAGE_HZ:
        return 0.0
    reach = 0 if from_centre_hz < _WHOLE_IMAGE_HZ else _CUT_IMAGE_REACH
    image = turned(ideal.conj(), 2 * math.tau * turns_per_symbol)[reach : len(ideal) - reach]
    shares = np.correlate(fit.errors, image) / len(image)
    return float(np.vdot(shares, shares).real) - len(shares) * fit.error_power / len(image)


def _noise_falls(before: Reals, after: Reals) -> bool:
    before, after = before[:_FAR_QUIET_VALUES], after[-_FAR_QUIET_VALUES:]
    return float(before @ before) > max(_NOISE_FALL * float(after @ after), _LEAST_NOISE_POWER * len(before))
