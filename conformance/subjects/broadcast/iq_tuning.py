"""Which channel of a capture is judged, where its carrier lies, and whose doing it is if its spectrum is mirrored."""

from dataclasses import dataclass, field

from gbas_ref.errors import InputError
from gbas_ref.iq.captures import Capture
from gbas_ref.iq.channel import CHANNEL_WIDTH_HZ, Channel
from gbas_ref.iq.survey import Carrier, channel_at, find_carriers

_BAND_HZ = (107.9e6, 118.1e6)
# 106 ppm at the top of the band. A carrier that is further off is the next channel's.
_REACH_HZ = CHANNEL_WIDTH_HZ / 2
_WORTH_A_NOTE_HZ = 300


@dataclass(frozen=True, kw_only=True)
class Tuning:
    """`channel_hz` is the assigned frequency, where the recorder is known to have been tuned in the band.

    `nominal_hz` is how far that lies above the centre. Where the `filter` is mirrored and the recorder is not, or the
    other way about, the station's phase turns the wrong way; `is_sure` says whether the recorder's part is known.
    `drift` is how much too long the samples make a frame, as a share of it.
    """

    channel_hz: float | None
    nominal_hz: float
    filter: Channel
    recorder_mirrors: bool = False
    is_sure: bool = True
    drift: float = 0.0
    notes: list[str] = field(default_factory=list)

    def carrier_error_hz(self, measured_hz: float) -> float:
        """From the assigned frequency, or from the centre if there is none, given that from the filter's."""
        in_file_hz = self.filter.offset_hz + (-measured_hz if self.filter.mirrored else measured_hz)
        return (-in_file_hz if self.recorder_mirrors else in_file_hz) - (self.nominal_hz if self.channel_hz else 0)


def tuning_of(capture: Capture, channel_hz: float | None, mirrors: bool | None) -> Tuning:
    """`mirrors` is what the user says of the recorder."""
    if channel_hz is None:
        return _unaided(capture, mirrors)
    if capture.centre_hz is None:
        raise InputError("--iq-channel-mhz needs the frequency that it was tuned to, as --iq-centre-mhz")
    nominal_hz, assigned_hz = channel_hz - capture.centre_hz, channel_hz if _in_band(channel_hz) else None
    as_stated = Channel(capture.rate_hz or 0, nominal_hz)
    readings = [
        (carrier, turned_over)
        for carrier in find_carriers(capture, [nominal_hz, -nominal_hz] if nominal_hz else [0], _REACH_HZ)
        for turned_over in ({False, carrier.mirrored} if mirrors is None else {mirrors})
        if abs(_above_centre_hz(carrier, turned_over) - nominal_hz) <= _REACH_HZ
    ]
    if not readings:
        return Tuning(channel_hz=assigned_hz, nominal_hz=nominal_hz, filter=as_stated)
    carrier, turned_over = min(readings, key=lambda reading: reading[0].mirrored != reading[1])
    # Only the recorder can put a channel on the wrong side of its centre.
    is_sure = mirrors is not None or not carrier.mirrored or (carrier, False) not in readings
    return _on(carrier, capture, assigned_hz, nominal_hz, turned_over, is_sure)


def channels_held(capture: Capture, mirrors: bool | None) -> list[str]:
    return _names(find_carriers(capture), capture, mirrors)


def _unaided(capture: Capture, mirrors: bool | None) -> Tuning:
    """The channel nearest the centre if it has bursts, or else the only one that has."""
    middle_hz, middle_offset_hz = _channel_near(capture, 0)
    in_the_middle = Channel(capture.rate_hz or 0, middle_offset_hz)
    if not (carriers := find_carriers(capture, [middle_offset_hz], float("inf"))):
        return Tuning(channel_hz=middle_hz, nominal_hz=middle_offset_hz, filter=in_the_middle)
    names = _names(carriers, capture, mirrors)
    central = [each for each in carriers if abs(_as_read_hz(each, mirrors) - middle_offset_hz) <= _REACH_HZ]
    if not central and len(names) > 1:
        raise InputError(f"holds GBAS bursts {' and '.join(names)}; choose one with --iq-channel-mhz")
    carrier = (central or carriers)[0]
    channel_hz, nominal_hz = _channel_near(capture, _as_read_hz(carrier, mirrors))
    turned_over = carrier.mirrored if mirrors is None else mirrors
    tuning = _on(carrier, capture, channel_hz, nominal_hz, turned_over, mirrors is not None or not carrier.mirrored)
    if len(names) > 1:
        tuning.notes.append(
            f"holds GBAS bursts {' and '.join(names)}; without --iq-channel-mhz the central one is judged"
        )
    elif channel_hz or not central:
        tuning.notes.append(f"holds GBAS bursts {names[0]} alone, which is taken for the assigned channel")
    return tuning


def _on(
    carrier: Carrier, capture: Capture, channel_hz: float | None, nominal_hz: float, turned_over: bool, is_sure: bool
) -> Tuning:
    notes = []
    if channel_hz and abs(error_hz := _above_centre_hz(carrier, turned_over) - nominal_hz) > _WORTH_A_NOTE_HZ:
        notes.append(
            f"has the carrier {error_hz:+.0f} Hz ({error_hz / channel_hz * 1e6:+.1f} ppm)"
            f" from {channel_hz / 1e6:.3f} MHz, by the recorder's clock"
        )
    if carrier.mirrored:
        notes.append("has a mirrored spectrum, as when I and Q are swapped, and was turned over to be read")
    in_file_hz = -nominal_hz if turned_over else nominal_hz
    return Tuning(
        channel_hz=channel_hz,
        nominal_hz=nominal_hz,
        filter=channel_at(capture.rate_hz or 0, carrier.offset_hz, in_file_hz, carrier.mirrored),
        recorder_mirrors=turned_over,
        is_sure=is_sure,
        drift=carrier.drift,
        notes=notes,
    )


def _names(carriers: list[Carrier], capture: Capture, mirrors: bool | None) -> list[str]:
    offsets_hz = sorted(_as_read_hz(each, mirrors) for each in carriers)
    places = ((_channel_near(capture, offset_hz)[0], offset_hz) for offset_hz in offsets_hz)
    names = (
        f"on {hz / 1e6:.3f} MHz" if hz else f"{offset_hz / 1e3:+.0f} kHz from its centre" for hz, offset_hz in places
    )
    return list(dict.fromkeys(names))


def _channel_near(capture: Capture, offset_hz: float) -> tuple[float | None, float]:
    """Its frequency, if the capture is known to be of the band, and how far it lies above the centre."""
    if capture.centre_hz is None or not _in_band(capture.centre_hz + offset_hz):
        return None, 0.0
    channel_hz = round((capture.centre_hz + offset_hz) / CHANNEL_WIDTH_HZ) * CHANNEL_WIDTH_HZ
    return channel_hz, channel_hz - capture.centre_hz


def _as_read_hz(carrier: Carrier, mirrors: bool | None) -> float:
    return _above_centre_hz(carrier, carrier.mirrored if mirrors is None else mirrors)


def _above_centre_hz(carrier: Carrier, turned_over: bool) -> float:
    return -carrier.offset_hz if turned_over else carrier.offset_hz


def _in_band(frequency_hz: float) -> bool:
    return _BAND_HZ[0] <= frequency_hz <= _BAND_HZ[1]
