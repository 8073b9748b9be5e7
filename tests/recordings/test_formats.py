import gzip
import json
import random
from dataclasses import replace

import pytest

from conformance.messages.decoder import decoder_of
from conformance.subjects.broadcast.clock import Clock
from conformance.subjects.broadcast.correction_reader import CorrectionReader
from conformance.subjects.broadcast.frames import StationBurst
from examples import make_recording as example
from gbas_ref.errors import InputError
from gbas_ref.files.times import format_utc
from gbas_ref.recordings.plain import csv_text
from gbas_ref.recordings.reading import read_bursts
from gbas_ref.recordings.stations import read_messages, station_data
from gbas_ref.vdb.bit_strings import to_annex_hex
from gbas_ref.vdb.bits import mirror_octets
from gbas_ref.vdb.blocks import decode_message, split_blocks
from gbas_ref.vdb.bursts import encode_burst
from tests.recordings.broadcast import fast_c, fast_d, sealed
from tests.support import ROOT

BURSTS = fast_d(5).late(-200).bursts()
PLAIN = csv_text(BURSTS)
DATA = b"".join(burst.data for burst in BURSTS)


def lines(header, line):
    return header + "".join(line(format_utc(burst.gps_ns), burst) + "\n" for burst in BURSTS)


def scrambled(burst):
    return encode_burst(burst.ssid, burst.data).scrambler_output


def read(tmp_path, content, *on_damage):
    path = tmp_path / "recording"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return list(read_bursts(path, *on_damage))


TIMED = {
    "plain": PLAIN,
    "gzip": gzip.compress(PLAIN.encode()),
    "spreadsheet": lines(
        "Day 1\n\nUTC;SSID;Data\n", lambda t, b: f"{t[:-1].replace('.', ',')};c;{b.data.hex(' ')}"
    ).encode("utf-16"),
    "date-apart": lines("date,time,ssid,data,rssi\n", lambda t, b: f"{t[:10]},{t[11:-1]},2,0x{b.data.hex()},-60"),
    "gps-time": lines(
        "gps_time,ssid,data\n", lambda _, b: f"{format_utc(b.gps_ns + 18 * 10**9)[:-1]},C,{b.data.hex()}"
    ),
    "first-bit-as-msb": lines("time,ssid,data\n", lambda t, b: f"{t},C,{mirror_octets(b.data).hex()}"),
    "scrambled": lines("time,data\n", lambda t, b: f"{t},{to_annex_hex(scrambled(b))}"),
    "scrambled-bits": lines("time,data\n", lambda t, b: f"{t},{encode_burst(b.ssid, b.data).bits}"),
    "json-lines": lines("", lambda t, b: json.dumps({"Time": t, "ssid": 2, "data": b.data.hex(), "more": [1]})),
}
UNTIMED = {
    "hex-lines": lines("# station DEMO\n", lambda _, b: b.data.hex(" ")),
    "scrambled-lines": lines("", lambda _, b: to_annex_hex(scrambled(b))),
    "empty-times": lines("time,ssid,data\n", lambda _, b: f",C,{b.data.hex()}"),
    "raw": DATA,
    "raw-gzip": gzip.compress(DATA),
    "raw-first-bit-as-msb": mirror_octets(DATA),
}


@pytest.mark.parametrize("name", TIMED)
def test_timed_formats_give_the_same_bursts(name, tmp_path):
    assert [(b.gps_ns, b.ssid, b.data) for b in read(tmp_path, TIMED[name])] == [
        (b.gps_ns, b.ssid, b.data) for b in BURSTS
    ]


@pytest.mark.parametrize("name", UNTIMED)
def test_untimed_formats_give_the_same_blocks(name, tmp_path):
    bursts = read(tmp_path, UNTIMED[name])
    assert (b"".join(burst.data for burst in bursts), {burst.gps_ns for burst in bursts}) == (DATA, {None})


@pytest.mark.parametrize(
    "time",
    [
        *("2026-05-01T23:59:38.1Z", "2026-05-01T23:59:38.125000Z", "2026-05-01 23:59:38.125095200+00:00"),
        *("2026-05-02T05:29:38.125+05:30", "2017-01-01T00:59:59.999-00:00", "2017-01-01T00:59:60.5+01:00"),
    ],
)
def test_the_short_cut_for_plain_lines_reads_a_time_as_any_other_table_does(time, tmp_path):
    plain = read(tmp_path, f"time,ssid,data\n{time},C,{BURSTS[0].data.hex()}\n")
    assert plain == read(tmp_path, f"time,ssid,data,rssi\n{time},C,{BURSTS[0].data.hex()},-60\n")


@pytest.mark.parametrize("name", ["plain", "json-lines", "hex-lines"])
@pytest.mark.parametrize(
    "junk", ["\x00\x00?", '{"time": ', '"open,C,AA', "[" * 9999 + "{", "yesterday,C,AA", ",Q,AA", "AAA"]
)
def test_a_damaged_line_is_located_and_hides_nothing(name, junk, tmp_path):
    first, second, rest = (TIMED | UNTIMED)[name].split("\n", 2)
    damage = []
    bursts = read(tmp_path, f"{first}\n{second}\n{junk}\n{rest}", damage.append)
    whole = [burst for burst in bursts if len(burst.data) > 1]
    assert (len(whole), [str(error).split(": ")[0][-2:] for error in damage]) == (len(BURSTS), [":3"])


def test_raw_blocks_are_found_again_after_damage(tmp_path):
    damage = []
    bursts = read(tmp_path, b"junk" + DATA * 40 + b"\xaa" * 70_000 + DATA + b"\xaa", damage.append)
    assert (b"".join(burst.data for burst in bursts), len(damage)) == (DATA * 41, 3)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_a_cut_gzip_file_gives_its_last_whole_line(ending, tmp_path):
    damage = []
    bursts = read(tmp_path, gzip.compress(example.recording(2).replace("\n", ending).encode())[:-8], damage.append)
    assert (len(bursts), len(damage)) == (4, 1)


def test_a_cut_gzip_file_gives_what_it_has(tmp_path):
    damage = []
    bursts = read(tmp_path, gzip.compress(example.recording(200).encode())[:-100], damage.append)
    assert len(bursts) > 300
    assert "the rest of the file cannot be read" in str(damage[0])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "holds no bursts"),
        ("time,ssid,data\n", "holds no bursts"),
        ("time,ssid,burst\n2026-01-02 10:00:00,A,AA\n", "no column named data"),
        (json.dumps([{"time": "", "data": "AA"}], indent=1), "one whole object on each line"),
        ("time,ssid,data\n01/02/2026 10:00:00,A,AA\n", "recording:2: .* day first or month first"),
        (PLAIN.partition("\n")[2], "header time,ssid,data"),
        (bytes(range(128, 256)) * 9, "No line of the file can be read"),
    ],
    ids=range(7),
)
def test_a_file_with_no_burst_is_refused(content, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content, [].append)


def test_the_example_is_current():
    assert (ROOT / "examples/recording.csv").read_text() == example.recording()


def test_a_station_s_data_and_messages():
    bursts = fast_d().set(2, [62], block_identifier=0xFF, gcid=7).bursts()
    found = station_data(bursts)
    assert (found.type_2, found.approaches) == (example.TYPE_2, example.TYPE_4.data_sets)
    other = [replace(burst, data=sealed(b"\xaa\x01\x02\x03" + burst.data[4:145])) for burst in fast_c(2).bursts()]
    assert len(list(read_messages(bursts + other, "demo", types=[1]))) == 64
    with pytest.raises(InputError, match="2 stations"):
        station_data(bursts + other)


@pytest.mark.parametrize(("kind", "start", "stride"), [(1, 13, 11), (11, 10, 7), (101, 14, 7), (101, 14, 11)])
def test_the_quick_reading_of_corrections_equals_the_decoder(kind, start, stride, catalogue):
    read_corrections = CorrectionReader(decoder_of(catalogue)).read
    chance = random.Random(kind)
    for count in [*range(19)] * 3:
        body = bytearray(b"\xaa" + chance.randbytes(start - 1 + count * stride))
        body[4], body[8] = kind, body[8] & 0xE0 | count
        if kind == 101:
            body[13] = body[13] & 0xFE | (stride == 11)
        block = sealed(bytes(body))
        [whole] = map(decode_message, split_blocks(block))
        quick = read_corrections(StationBurst(BURSTS[0], Clock(), None, []), block, len(block))
        sigmas = [each.sigma_pr_gnd_d_m if kind == 11 else each.sigma_pr_gnd_m for each in whole.measurements]
        assert (quick.z_count / 10, quick.flag, quick.measurement_type, list(quick.sources), list(quick.sigmas)) == (
            whole.modified_z_count_s,
            whole.additional_message_flag,
            whole.measurement_type,
            [each.ranging_source_id for each in whole.measurements],
            [255 if sigma is None else round(sigma / (0.2 if kind == 101 else 0.02)) for sigma in sigmas],
        )
        assert quick.decorrelation == round(whole.ephemeris_decorrelation_m_per_m / 5e-6)
        if kind != 11:
            assert (quick.ephemeris_crc, list(quick.iods)) == (
                whole.ephemeris_crc,
                [each.iod for each in whole.measurements],
            )
        assert read_corrections(quick.heard, sealed(bytes(body) + b"\x00"), 0) is None
