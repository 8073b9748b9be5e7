"""Make an I/Q file from a recording of timed bursts."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from pathlib import Path

from conformance.core.option_types import number_between
from conformance.core.output import write_files
from conformance.core.printable import printable
from gbas_ref.errors import InputError
from gbas_ref.files.text import read_bytes
from gbas_ref.files.times import NS_PER_S, format_utc
from gbas_ref.iq import sigmf
from gbas_ref.iq.channel import MAX_RATE_HZ, MIN_RATE_HZ
from gbas_ref.iq.demodulator import SLOT_S
from gbas_ref.iq.modulator import Transmitter, modulate, with_noise
from gbas_ref.iq.sample_formats import SampleFormat, is_sample_format, sample_format
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.recordings.reading import read_bursts
from gbas_ref.vdb.bursts import EncodedBurst, encode_burst

MAX_OUTPUT_BYTES = 2**29

_SLOT_NS = round(SLOT_S * NS_PER_S)
_DESCRIPTION = "A synthetic GBAS broadcast, modulated from"


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("recording", type=Path, metavar="RECORDING", help="a recording with each burst's time and SSID")
    add(
        "--out", type=Path, required=True, metavar="FILE", help="NAME.sigmf-meta, or raw samples as NAME.cf32 and so on"
    )
    add(
        "--rate",
        type=number_between(MIN_RATE_HZ, MAX_RATE_HZ),
        default=105e3,
        metavar="HZ",
        help="samples a second (default: 105000)",
    )
    add("--format", metavar="NAME", help="cu8, ci8, ci16 or cf32 (the default, unless the file's name says)")
    add(
        "--channel-mhz",
        type=number_between(108, 118),
        default=113.0,
        metavar="MHZ",
        help="the frequency that SigMF metadata states (default: 113)",
    )
    add(
        "--seconds",
        type=number_between(SLOT_S, 86_400),
        default=86_400,
        metavar="S",
        help="modulate only the first S seconds",
    )
    add("--snr-db", type=number_between(-20, 200), metavar="DB", help="add noise, for this Es/N0")
    add(
        "--carrier-offset-hz",
        type=number_between(-5e7, 5e7),
        default=0.0,
        metavar="HZ",
        help="move the carrier by this much (default: 0)",
    )
    add(
        "--symbol-rate-error-ppm",
        type=number_between(-1e4, 1e4),
        default=0.0,
        metavar="PPM",
        help="make the symbol rate wrong by this much (default: 0)",
    )


def main(options: Namespace) -> int:
    out: Path = options.out
    stored = _output_format(out, options.format)
    if sigmf.is_sigmf(out):
        _check_partner(out)
    if abs(options.carrier_offset_hz) > (options.rate - MIN_RATE_HZ) / 2:
        raise InputError(f"a carrier {options.carrier_offset_hz:g} Hz off the centre needs a higher --rate")
    most_s = MAX_OUTPUT_BYTES / stored.bytes_per_sample / options.rate
    start_ns, bursts = _timed(read_bursts(options.recording), options.seconds, most_s)
    duration_s = (round(bursts[-1][0] / SLOT_S) + 2) * SLOT_S
    transmitter = Transmitter(
        carrier_offset_hz=options.carrier_offset_hz, symbol_rate_error_ppm=options.symbol_rate_error_ppm
    )
    chunks = modulate(bursts, duration_s, options.rate, transmitter)
    if options.snr_db is not None:
        chunks = with_noise(chunks, options.snr_db, options.rate, transmitter)
    samples = b"".join(map(stored.write, chunks))
    files: dict[str, str | bytes] = {out.name: samples}
    if sigmf.is_sigmf(out):
        description = f"{_DESCRIPTION} {options.recording.name}"
        meta = sigmf.meta_text(stored, options.rate, round(options.channel_mhz * 1e6), start_ns, description)
        files = {sigmf.partner(out, sigmf.DATA).name: samples, sigmf.partner(out, sigmf.META).name: meta}
    write_files(out.parent, files)
    span = f"{duration_s:g} s from {format_utc(start_ns)}"
    print(printable(f"{out}: {len(bursts)} bursts in {span}, as {stored.name} at {options.rate:.10g} samples a second"))
    return 0


def _check_partner(out: Path) -> None:
    """The user named one file of the pair. The other may be of a real capture, which cannot be made again."""
    meta = sigmf.partner(out, sigmf.META)
    other = sigmf.partner(out, sigmf.DATA) if out == meta else meta
    if os.path.lexists(other) and not (meta.is_file() and _DESCRIPTION.encode() in read_bytes(meta)):
        raise InputError("this command did not write it, so it is kept; move it, or choose another --out", other)


def _output_format(out: Path, name: str | None) -> SampleFormat:
    if out.suffix.lower() in (sigmf.META, sigmf.DATA, ".iq"):
        return sample_format(name or "cf32")
    if not is_sample_format(out.suffix[1:]):
        raise InputError("the name should end in .sigmf-meta, .iq, .cu8, .ci8, .ci16 or .cf32", out)
    if name and sample_format(name) != sample_format(out.suffix[1:]):
        raise InputError(f"the name does not agree with --format {name}", out)
    return sample_format(out.suffix[1:])


def _timed(
    recorded: Iterable[TimedBurst], wanted_s: float, most_s: float
) -> tuple[int, list[tuple[float, EncodedBurst]]]:
    """The time of the first sample, a slot or so before the first burst, and each burst's seconds after it."""
    start_ns = 0
    bursts: list[tuple[float, EncodedBurst]] = []
    for burst in recorded:
        try:
            if burst.gps_ns is None or burst.ssid is None:
                raise InputError("a burst needs its time and SSID to be modulated")
            start_ns = start_ns or (burst.gps_ns // _SLOT_NS - 1) * _SLOT_NS
            start_s = (burst.gps_ns - start_ns) / NS_PER_S
            if start_s >= wanted_s + SLOT_S:
                break
            if bursts and start_s < bursts[-1][0]:
                raise InputError("the burst is earlier than the one before it")
            if start_s > most_s:
                limit = f"{MAX_OUTPUT_BYTES // 2**20} MiB"
                raise InputError(
                    f"the samples would pass the limit of {limit}; give --seconds {0.9 * most_s:.2g} or less"
                )
            bursts.append((start_s, encode_burst(burst.ssid, burst.data)))
        except InputError as error:
            raise InputError(error.cause, burst.file, burst.line) from None
    return start_ns, bursts
