"""SigMF recordings: a pair of files, or an archive of one pair. The samples stay on disk."""

import json
import math
import tarfile
from dataclasses import replace
from pathlib import Path
from typing import Any

from gbas_ref.errors import InputError
from gbas_ref.files.text import MAX_TEXT_FILE_BYTES, decode_text, read_text
from gbas_ref.files.times import NS_PER_S, format_utc, parse_time
from gbas_ref.iq.captures import Capture, file_size
from gbas_ref.iq.sample_formats import SampleFormat, sample_format

META, DATA, ARCHIVE = ".sigmf-meta", ".sigmf-data", ".sigmf"
MAX_CAPTURES = 100_000

# A capture whose time stamp is within this of where the last one ends is taken to continue it.
_TIME_STAMP_JITTER_NS = 2_000_000


def is_sigmf(path: Path) -> bool:
    return path.suffix.lower() in (META, DATA, ARCHIVE)


def read_sigmf(path: Path) -> list[Capture]:
    """`path` is either file of a pair, or an archive."""
    if path.suffix.lower() == ARCHIVE:
        text, first_byte, size = _archive(path)
        return _captures(_parsed(text, path), path, path, first_byte, size)
    meta_path = partner(path, META)
    meta = _parsed(read_text(meta_path), meta_path)
    data_path = partner(path, DATA)
    if dataset := meta["global"].get("core:dataset"):
        data_path = path.parent / Path(str(dataset).replace("\0", "")).name
    return _captures(meta, meta_path, data_path, 0, file_size(data_path))


def partner(path: Path, suffix: str) -> Path:
    if path.suffix.lower() == suffix:
        return path
    return path.with_suffix(suffix.upper() if path.suffix.isupper() else suffix)


def meta_text(
    sample_format: SampleFormat, rate_hz: float, centre_hz: float, start_gps_ns: int, description: str
) -> str:
    meta = {
        "global": {
            "core:version": "1.2.0",
            "core:datatype": sample_format.name,
            "core:sample_rate": rate_hz,
            "core:description": description,
        },
        "captures": [
            {"core:sample_start": 0, "core:frequency": centre_hz, "core:datetime": format_utc(start_gps_ns, 9)}
        ],
        "annotations": [],
    }
    return json.dumps(meta, indent=2) + "\n"


def _archive(path: Path) -> tuple[str, int, int]:
    """The metadata, and where the samples lie in the archive."""
    try:
        with tarfile.open(path, "r:") as archive:
            files = [each for each in archive if each.isfile() and not Path(each.name).name.startswith("._")]
            metas, datas = ([each for each in files if each.name.endswith(suffix)] for suffix in (META, DATA))
            if len(metas) != 1 or len(datas) != 1 or datas[0].issparse() or metas[0].size > MAX_TEXT_FILE_BYTES:
                raise InputError("the archive should hold one recording; unpack it and give a .sigmf-meta file", path)
            meta = archive.extractfile(metas[0])
            assert meta
            return decode_text(meta.read(), path), datas[0].offset_data, datas[0].size
    except (OSError, tarfile.TarError) as error:
        raise InputError(
            f"cannot be read as a SigMF archive: {getattr(error, 'strerror', None) or error}", path
        ) from None


def _parsed(text: str, path: Path) -> dict[str, Any]:
    try:
        meta = json.loads(text)
    except (ValueError, RecursionError) as error:
        cause = f"not JSON: {getattr(error, 'msg', 'too large or nested too deeply')}"
        raise InputError(cause, path, getattr(error, "lineno", None)) from None
    if not isinstance(meta, dict) or not isinstance(meta.get("global"), dict):
        raise InputError("SigMF metadata needs an object named global", path)
    return meta


def _captures(meta: dict[str, Any], meta_path: Path, data_path: Path, first_byte: int, size: int) -> list[Capture]:
    try:
        return _joined(_segments(meta, data_path, first_byte, size))
    except InputError as error:
        raise InputError(error.cause, meta_path) from None


def _segments(meta: dict[str, Any], path: Path, first_byte: int, size: int) -> list[tuple[Capture, float]]:
    """Each listed capture, with the number of samples that the recorder says it dropped before it."""
    overall, listed = meta["global"], meta.get("captures") or [{}]
    if not isinstance(listed, list) or len(listed) > MAX_CAPTURES or not all(isinstance(each, dict) for each in listed):
        raise InputError(f"captures should be a list of at most {MAX_CAPTURES} objects")
    stored = _stored(str(overall.get("core:datatype", "")), _number(overall, "core:num_channels"))
    end_byte = first_byte + size - int(_number(overall, "core:trailing_bytes") or 0)
    starts = [int(_number(each, "core:sample_start") or 0) for each in listed]
    if starts != sorted(starts):
        raise InputError("the captures are not in the order of core:sample_start")
    first_byte -= stored.bytes_per_sample * min(int(_number(overall, "core:offset") or 0), starts[0])
    if (rate_hz := _number(overall, "core:sample_rate")) and rate_hz < 1:
        raise InputError(f"core:sample_rate should be in samples a second, not {rate_hz:g}")
    segments = []
    for each, start, following in zip(listed, starts, [*starts[1:], math.inf], strict=True):
        first_byte += int(_number(each, "core:header_bytes") or 0)
        at = first_byte + start * stored.bytes_per_sample
        capture = Capture(
            path=path,
            sample_format=stored,
            first_byte=at,
            sample_count=int(max(min(following - start, (end_byte - at) // stored.bytes_per_sample), 0)),
            rate_hz=rate_hz,
            centre_hz=_number(each, "core:frequency"),
            start=parse_time(str(each["core:datetime"])) if each.get("core:datetime") else None,
        )
        segments.append((capture, (_number(each, "core:global_index") or start) - start))
    return segments


def _stored(datatype: str, channels: float | None) -> SampleFormat:
    """Two real channels are I and Q, and lie in the file just as one complex channel does."""
    if channels == 2 and datatype.startswith("r"):
        return sample_format(f"c{datatype[1:]}")
    if channels not in (None, 1):
        raise InputError("holds several channels of samples; save one on its own")
    return sample_format(datatype)


def _joined(segments: list[tuple[Capture, float]]) -> list[Capture]:
    """Many recorders start a capture every second or so, and a burst may lie across the join."""
    captures, dropped_before = [segments[0][0]], segments[0][1]
    for capture, dropped in segments[1:]:
        last = captures[-1]
        start, continues = capture.start, dropped == dropped_before
        if last.start and last.rate_hz:
            due_ns = last.start.gps_ns + round((last.sample_count + dropped - dropped_before) / last.rate_hz * NS_PER_S)
            start = start or last.start._replace(gps_ns=due_ns)
            continues &= abs(start.gps_ns - due_ns) <= max(_TIME_STAMP_JITTER_NS, start.resolution_ns)
        capture = replace(capture, start=start, centre_hz=capture.centre_hz or last.centre_hz)
        adjoins = capture.first_byte == last.first_byte + last.sample_count * last.sample_format.bytes_per_sample
        if continues and adjoins and capture.centre_hz == last.centre_hz:
            captures[-1] = replace(last, sample_count=last.sample_count + capture.sample_count)
        else:
            captures.append(capture)
        dropped_before = dropped
    return captures


def _number(fields: dict[str, Any], name: str) -> float | None:
    value = fields.get(name)
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value < 2**63:
        raise InputError(f"{name} should be a number that is not negative, not {str(value)[:30]!r}")
    return value
