"""The options of an I/Q recording: SigMF, WAV, .sdriq or raw samples."""

import re
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from conformance.core.option_types import number_between
from conformance.subjects.broadcast.files import RecordingFile
from conformance.subjects.broadcast.iq_file import IqFile, Stated
from conformance.subjects.source import AddOption
from gbas_ref.errors import InputError
from gbas_ref.files.lines import read_head
from gbas_ref.files.text import detect_encoding
from gbas_ref.files.times import Time, has_zone, parse_time
from gbas_ref.files.workbooks import is_workbook
from gbas_ref.iq.captures import Capture
from gbas_ref.iq.channel import MAX_RATE_HZ, MIN_RATE_HZ
from gbas_ref.iq.reading import is_iq, read_captures
from gbas_ref.recordings.reading import read_bursts

_OPTIONS = {
    "--iq-format": ("NAME", str, "how raw samples are stored, unless the file's name says: cu8, ci8, ci16, cf32"),
    "--iq-rate": ("HZ", number_between(MIN_RATE_HZ, MAX_RATE_HZ), "samples a second"),
    "--iq-centre-mhz": ("MHZ", number_between(0, 1000), "the frequency that the recorder was tuned to"),
    "--iq-channel-mhz": ("MHZ", number_between(0, 1000), "the station's frequency (default: found in the capture)"),
    "--iq-start": ("TIME", str, "UTC at the first sample"),
    "--iq-clock-ppm": ("PPM", number_between(0, 1000), "the most that the recorder's tuning and sampling are off"),
    "--iq-noise-floor-dbfs": ("DB", number_between(-300, 300), "the channel's power with the station off"),
}
_CHOICES = {
    "--iq-spectrum": (("normal", "mirrored"), "which way up the recorder saves the spectrum"),
    "--iq-gain": (("fixed", "automatic"), "whether the recorder's gain may change"),
}
_LEAST_SHARE_OF_TEXT = 0.8
_NOT_TEXT = re.compile(r"[^ -~\s]")


def add_options(add: AddOption) -> None:
    for flag, (metavar, kind, meaning) in _OPTIONS.items():
        add(flag, type=kind, metavar=metavar, help=f"for an I/Q recording, {meaning}")
    for flag, (choices, meaning) in _CHOICES.items():
        add(flag, choices=choices, help=f"for an I/Q recording, {meaning}")


def open_file(path: Path, options: Namespace) -> RecordingFile | None:
    values = {flag: getattr(options, flag[2:].replace("-", "_")) for flag in (*_OPTIONS, *_CHOICES)}
    given = {flag: value for flag, value in values.items() if value is not None}
    if not is_iq(path, options.iq_format):
        if given and not any(is_iq(each, options.iq_format) for each in options.recordings):
            cause = f"{next(iter(given))} is for SigMF files, WAV, .sdriq, or raw samples with their --iq-format"
            raise InputError(cause, path)
        _refuse_unknown_binary(path)
        return None
    captures = [_overridden(each, options) for each in read_captures(path, options.iq_format)]
    if options.iq_start:
        if len(captures) > 1 or sum(is_iq(each, options.iq_format) for each in set(options.recordings)) > 1:
            raise InputError("--iq-start serves one file with one unbroken run of samples", path)
        start, is_local = _start(options.iq_start), not has_zone(options.iq_start)
        captures = [replace(captures[0], start=start, start_error_ns=0, start_is_local=is_local)]
    stated = Stated(
        channel_hz=_hz(options.iq_channel_mhz),
        clock_ppm=options.iq_clock_ppm,
        noise_floor_dbfs=options.iq_noise_floor_dbfs,
        mirrors=None if options.iq_spectrum is None else options.iq_spectrum == "mirrored",
        has_fixed_gain=None if options.iq_gain is None else options.iq_gain == "fixed",
        vouches_for_time=options.recording_time_error is not None,
        arguments=[f"{flag}={value}" for flag, value in given.items()],
    )
    return IqFile(path, captures, stated)


def _refuse_unknown_binary(path: Path) -> None:
    head = read_head(path)
    text = head.decode(detect_encoding(head), errors="replace")
    if len(_NOT_TEXT.sub("", text)) >= _LEAST_SHARE_OF_TEXT * len(text) or is_workbook(path):
        return
    try:
        next(read_bursts(path, lambda _: None))
    except InputError:
        raise InputError(
            "is not text, and holds no message block. If it is raw I/Q samples, say how they are stored with"
            " --iq-format (cu8, ci8, ci16 or cf32), and give --iq-rate",
            path,
        ) from None


def _overridden(capture: Capture, options: Namespace) -> Capture:
    if options.iq_rate:
        capture = replace(capture, rate_hz=options.iq_rate, rate_error_hz=0)
    if options.iq_centre_mhz is not None:
        capture = replace(capture, centre_hz=_hz(options.iq_centre_mhz), centre_error_hz=0)
    return capture


def _hz(mhz: float | None) -> float | None:
    return None if mhz is None else round(mhz * 1e6, 3)


def _start(text: str) -> Time:
    try:
        return parse_time(text)
    except InputError as error:
        raise InputError(f"--iq-start: {error}") from None
