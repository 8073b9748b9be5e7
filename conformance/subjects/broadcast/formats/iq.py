"""The options of an I/Q recording: SigMF, or raw samples."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from conformance.core.option_types import number_between
from conformance.subjects.broadcast.files import RecordingFile
from conformance.subjects.broadcast.iq_file import IqFile, Stated
from conformance.subjects.source import AddOption
from gbas_ref.errors import InputError
from gbas_ref.files.times import Time, parse_time
from gbas_ref.iq.captures import Capture, raw_capture
from gbas_ref.iq.channel import MAX_RATE_HZ, MIN_RATE_HZ
from gbas_ref.iq.sample_formats import is_sample_format, sample_format
from gbas_ref.iq.sigmf import is_sigmf, read_sigmf

_OPTIONS = {
    "--iq-format": ("NAME", str, "how raw samples are stored, unless the file's name says: cu8, ci8, ci16, cf32"),
    "--iq-rate": ("HZ", number_between(MIN_RATE_HZ, MAX_RATE_HZ), "samples a second"),
    "--iq-centre-mhz": ("MHZ", number_between(0, 1000), "the frequency that the recorder was tuned to"),
    "--iq-channel-mhz": ("MHZ", number_between(0, 1000), "the station's frequency (default: the nearest channel)"),
    "--iq-start": ("TIME", str, "UTC at the first sample"),
    "--iq-clock-ppm": ("PPM", number_between(0, 1000), "the most that the recorder's tuning and sampling are off"),
    "--iq-noise-floor-dbfs": ("DB", number_between(-300, 300), "the channel's power with the station off"),
}
_TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".hex", ".json", ".jsonl", ".gz")


def add_options(add: AddOption) -> None:
    for flag, (metavar, kind, meaning) in _OPTIONS.items():
        add(flag, type=kind, metavar=metavar, help=f"for an I/Q recording, {meaning}")


def open_file(path: Path, options: Namespace) -> RecordingFile | None:
    given = {flag: value for flag in _OPTIONS if (value := getattr(options, flag[2:].replace("-", "_"))) is not None}
    if not _is_iq(path, options):
        if given and not any(_is_iq(each, options) for each in options.recordings):
            raise InputError(f"{next(iter(given))} is for SigMF files, or raw samples with their --iq-format", path)
        return None
    captures = [_overridden(each, options) for each in _captures(path, options.iq_format)]
    if options.iq_start:
        if len(captures) > 1 or sum(_is_iq(each, options) for each in set(options.recordings)) > 1:
            raise InputError("--iq-start serves one file with one unbroken run of samples", path)
        captures = [replace(captures[0], start=_start(options.iq_start))]
    stated = Stated(
        channel_hz=_hz(options.iq_channel_mhz),
        clock_ppm=options.iq_clock_ppm,
        noise_floor_dbfs=options.iq_noise_floor_dbfs,
        vouches_for_time=options.recording_time_error is not None,
        arguments=[f"{flag}={value}" for flag, value in given.items()],
    )
    return IqFile(path, captures, stated)


def _is_iq(path: Path, options: Namespace) -> bool:
    suffix = path.suffix.lower()
    named = is_sigmf(path) or suffix == ".iq" or is_sample_format(suffix[1:])
    return named or (options.iq_format is not None and suffix not in _TEXT_SUFFIXES)


def _captures(path: Path, format_name: str | None) -> list[Capture]:
    if is_sigmf(path):
        return read_sigmf(path)
    if format_name is None and not is_sample_format(path.suffix[1:]):
        raise InputError("say how its samples are stored with --iq-format: cu8, ci8, ci16 or cf32", path)
    return [raw_capture(path, sample_format(format_name or path.suffix[1:]))]


def _overridden(capture: Capture, options: Namespace) -> Capture:
    centre_hz = _hz(options.iq_centre_mhz)
    return replace(
        capture,
        rate_hz=options.iq_rate or capture.rate_hz,
        centre_hz=capture.centre_hz if centre_hz is None else centre_hz,
    )


def _hz(mhz: float | None) -> float | None:
    return None if mhz is None else round(mhz * 1e6, 3)


def _start(text: str) -> Time:
    try:
        return parse_time(text)
    except InputError as error:
        raise InputError(f"--iq-start: {error}") from None
