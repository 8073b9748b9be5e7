"""What SDR#, SDR++, SDRangel, HDSDR and gqrx save, read with no options."""

import gc
import gzip
import io
import json
import lzma
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import pytest
from scipy.io import wavfile

from gbas_ref.errors import InputError
from gbas_ref.files.times import format_utc
from gbas_ref.iq.reading import is_iq, read_captures
from gbas_ref.iq.sample_formats import sample_format
from tests.iq.radios import auxi, chunk, sdriq, wav
from tests.iq.support import Broadcast, judged
from tests.support import verdicts

SAMPLES = np.random.default_rng(0).uniform(-0.9, 0.9, 2000).view(complex)
RATE, CENTRE, NOON = 48_000, 113_000_000, 1_773_489_600
PLAIN = wav(SAMPLES, RATE)
CONSOLE = f'<?xml version="1.0"?><Definition RadioCenterFreq="{CENTRE}" UTCSeconds="{NOON}"/>'.encode("utf-16-le")
GQRX = "gqrx_20260314_120000_113000000_48000_fc.raw"
META = {
    "global": {"core:datatype": "ri16_le", "core:num_channels": 2, "core:sample_rate": RATE},
    "captures": [{"core:frequency": CENTRE, "core:datetime": "2026-03-14T12:00:00Z"}],
}
PAIR = {"a/a.sigmf-meta": json.dumps(META).encode(), "a/a.sigmf-data": sample_format("ci16").write(SAMPLES)}


def tarred(files):
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w") as archive:
        for name, content in files.items():
            (member := tarfile.TarInfo(name)).size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()


def zipped(files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


# The content, and the start's fraction of a second and whether it is UTC
FILES = {
    "SDRSharp_20260314_120000Z_113000000Hz_IQ.wav": (wav(SAMPLES, RATE, "cu8"), "000Z"),
    "HDSDR_20260314_120000Z_113000kHz_RF.wav": (wav(SAMPLES, RATE, "ci24", auxi(CENTRE), rf64=True), "250Z"),
    "baseband_113000000Hz_12-00-00_14-03-2026.wav": (wav(SAMPLES, RATE, "cf32"), "000"),
    "stopped_113000000Hz_12-00-00_14-03-2026.wav": (wav(SAMPLES, RATE, "ci32", size=0), "000"),
    "past-4-GiB_113000000Hz_12-00-00_14-03-2026.WAV": (wav(SAMPLES, RATE, size=400), "000"),
    "rec_2026-03-14T12_00_00_125.wav": (wav(SAMPLES, RATE, before=auxi(CENTRE, hour=13)), "125Z"),
    "renamed.dat": (wav(SAMPLES, RATE, before=chunk(b"JUNK", b"odd"), after=auxi(CENTRE)), "250"),
    "console.wav": (wav(SAMPLES, RATE, before=chunk(b"auxi", CONSOLE)), "000Z"),
    "old.sdriq": (sdriq(SAMPLES, RATE, CENTRE, NOON, 16), "000Z"),
    "new.sdriq": (sdriq(SAMPLES, RATE, CENTRE, NOON * 1000 + 7, 24), "007Z"),
    GQRX: (sample_format("cf32").write(SAMPLES), "000Z"),
    f"{GQRX}.gz": (gzip.compress(sample_format("cf32").write(SAMPLES)), "000Z"),
    "20260314T120000Z_113.000000MHz_48ksps.cs16": (sample_format("ci16").write(SAMPLES), "000Z"),
    "a.sigmf": (tarred(PAIR), "000Z"),
    "compressed.sigmf": (gzip.compress(tarred(PAIR)), "000Z"),
    "a.sigmf.gz": (gzip.compress(tarred(PAIR)), "000Z"),
    "a.sigmf.xz": (lzma.compress(tarred(PAIR)), "000Z"),
    "a.sigmf.zip": (zipped(PAIR), "000Z"),
    "a.tar.gz": (gzip.compress(tarred(PAIR | {"notes.txt": b"on the roof"})), "000Z"),
}


@pytest.mark.parametrize("name", FILES)
def test_the_samples_rate_centre_and_start(name, tmp_path):
    (path := tmp_path / name).write_bytes(FILES[name][0])
    [capture] = read_captures(path)
    assert (is_iq(path, None), capture.rate_hz, capture.centre_hz, capture.centre_error_hz) == (True, RATE, CENTRE, 0)
    start = format_utc(capture.start.gps_ns, 3)
    assert (start[:-1] if capture.start_is_local else start) == f"2026-03-14T12:00:00.{FILES[name][1]}"
    [(samples, spoilt)] = capture.chunks()
    assert (samples, spoilt) == (pytest.approx(SAMPLES, abs=max(capture.sample_format.step, 1e-6)), 0)


def test_a_wav_file_that_scipy_wrote(tmp_path):
    wavfile.write(path := tmp_path / "a.wav", RATE, SAMPLES.view(float).reshape(-1, 2).astype("f4"))
    [capture] = read_captures(path)
    assert (capture.rate_hz, next(capture.chunks())[0]) == (RATE, pytest.approx(SAMPLES, abs=1e-6))


def test_what_was_unpacked_stays_in_its_folder_and_is_removed(tmp_path):
    (path := tmp_path / "a.zip").write_bytes(zipped({"../a.wav": PLAIN}))
    [capture] = read_captures(path)
    folder = capture.path.parent
    assert [each.name for each in folder.iterdir()] == ["a.wav"]
    del capture
    gc.collect()
    assert not folder.exists()


@pytest.mark.parametrize(("name", "verdict"), [("HDSDR_113000kHz_RF.wav", "not-tested"), ("113000000Hz.wav", "fail")])
def test_a_centre_that_the_name_rounds_does_not_fail_the_carrier(name, verdict, tmp_path):
    (path := tmp_path / name).write_bytes(wav(Broadcast(frames=2).sending(carrier_offset_hz=-400).samples(), RATE))
    assert verdicts(judged(path, "--iq-clock-ppm=0", clauses=["B-3.6.2.1"]))["B-3.6.2.1"] == verdict


REFUSED = {
    "audio.wav": (wav(SAMPLES, RATE, channels=1), "record the baseband, not the audio"),
    "cut.wav": (PLAIN[:30], "cut short"),
    "bare.wav": (PLAIN[44:], "--iq-format"),
    "bad.sdriq": (PLAIN[44:], "the header's CRC is wrong"),
    "two.zip": (zipped({"a.wav": PLAIN, "b.wav": PLAIN}), "should hold one I/Q recording, not 2"),
    "cut.wav.gz": (gzip.compress(PLAIN)[:999], "cannot be unpacked"),
    "zeros.cu8.gz": (gzip.compress(bytes(2**22)), "expands to more than the limit"),
    "unknown.bin": (PLAIN[44:], "--iq-format"),
    "weak.raw": (sample_format("cu8").write(SAMPLES / 30), "--iq-format"),
    "weak.dat": (sample_format("ci16").write(SAMPLES / 300), "--iq-format"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refusals(name, tmp_path):
    Path(tmp_path, name).write_bytes(REFUSED[name][0])
    with pytest.raises(InputError, match=f"{name}: .*{REFUSED[name][1]}"):
        judged(tmp_path / name)


@pytest.mark.parametrize(
    ("name", "centre_hz", "rate_hz"),
    [
        ("113,275MHz_2,4Msps", 113.275e6, 2.4e6),
        ("113p5MHz_2p048Msps", 113.5e6, 2.048e6),
        ("113.500.000Hz_2,400,000sps", None, None),
        ("113,275kHz_2,400ksps", None, None),
    ],
)
def test_the_tail_of_a_number_in_a_name_is_not_taken_for_the_number(name, centre_hz, rate_hz, tmp_path):
    (path := tmp_path / f"{name}.cu8").write_bytes(bytes(8))
    [capture] = read_captures(path)
    assert (capture.centre_hz, capture.rate_hz) == (centre_hz, rate_hz)
