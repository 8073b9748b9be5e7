"""Files as radios' programs save them, and the faults that radios add."""

import struct
import zlib

import numpy as np

from gbas_ref.iq.modulator import Transmitter, modulate, with_noise
from gbas_ref.iq.sample_formats import sample_format
from gbas_ref.vdb.bursts import encode_burst


def chunk(name, content, size=None):
    return struct.pack("<4sI", name, len(content) if size is None else size) + content + bytes(len(content) % 2)


def auxi(centre_hz, hour=12):
    return chunk(b"auxi", struct.pack("<8H16xII", 2026, 3, 6, 14, hour, 0, 0, 250, centre_hz, 0).ljust(164, b"\0"))


def wav(samples, rate_hz, stored="ci16", before=b"", after=b"", size=None, rf64=False, channels=2):
    if stored == "ci24":
        data, bits = np.frombuffer(sample_format("ci32").write(samples), "u1").reshape(-1, 4)[:, 1:].tobytes(), 24
    else:
        data, bits = sample_format(stored).write(samples), int(stored[2:])
    coding = struct.pack(
        "<HHIIHH", 3 if stored[1] == "f" else 1, channels, rate_hz, rate_hz * bits // 4, bits // 4, bits
    )
    if bits == 24:
        coding = b"\xfe\xff" + coding[2:] + struct.pack("<HHIH14x", 22, 24, 3, 1)
    sizes = chunk(b"ds64", struct.pack("<QQQI", 0, len(data), len(samples), 0)) if rf64 else b""
    chunks = sizes + chunk(b"fmt ", coding) + before + chunk(b"data", data, 2**32 - 1 if rf64 else size) + after
    return chunk(b"RF64" if rf64 else b"RIFF", b"WAVE" + chunks)


def sdriq(samples, rate_hz, centre_hz, unix_time, bits):
    header = struct.pack("<IQQII", rate_hz, centre_hz, unix_time, bits, 0)
    data = sample_format("ci16").write(samples) if bits == 16 else sample_format("ci32").write(samples / 256)
    return header + struct.pack("<I", zlib.crc32(header)) + data


def with_imbalance(samples, gain=1.12, degrees=8):
    skew = np.radians(degrees)
    return samples.real + 1j * gain * (samples.imag * np.cos(skew) + samples.real * np.sin(skew))


def with_automatic_gain(samples, rate_hz, attack_s, release_s):
    level, gains = 0.0, []
    for amplitude in np.abs(samples).tolist():
        level += (amplitude - level) / rate_hz / (attack_s if amplitude > level else release_s)
        gains.append(1 / (1 + 4 * level))
    return samples * gains


def clipped(samples, level):
    return np.clip(samples.view(float), -level, level).view(complex)


def on_air(bursts, start_ns, seconds, rate_hz, clock_ppm=0):
    """The samples of a recording's bursts, by a recorder whose clock is that fast."""
    timed = [((each.gps_ns - start_ns) / 1e9, encode_burst(each.ssid, each.data)) for each in bursts]
    rate_hz, transmitter = rate_hz * (1 + clock_ppm * 1e-6), Transmitter(carrier_offset_hz=50)
    chunks = with_noise(modulate(timed, seconds, rate_hz, transmitter), 45, rate_hz, transmitter)
    return np.concatenate(list(chunks))
