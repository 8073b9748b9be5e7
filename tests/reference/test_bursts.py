"""The burst codec, against the worked examples and under seeded errors."""

import itertools
import json
import random

import pytest

from conformance.suite.oracles.bursts import BurstCoder
from gbas_ref.errors import InputError
from gbas_ref.vdb import bursts, reed_solomon
from gbas_ref.vdb.bit_strings import bits_of_octets, from_annex_hex, is_annex_hex, to_annex_hex
from gbas_ref.vdb.scrambler import scramble
from gbas_ref.vdb.training_fec import correct_training
from tests.support import shared_file

TABLES = ["D-7", "D-7A", "D-8", "D-8A", "D-8B", "D-9", "D-10", "D-10B"]


def flipped(bits, positions):
    return "".join("10"[int(bit)] if index in positions else bit for index, bit in enumerate(bits))


def worked(catalogue, table):
    data = b"".join(bytes.fromhex(block["hex"]) for block in catalogue.samples["worked-examples"][table])
    return catalogue.samples["worked-bursts"][table], data


@pytest.mark.parametrize("table", TABLES)
def test_a_worked_example_reproduces_at_every_stage(table, catalogue):
    printed, data = worked(catalogue, table)
    burst = bursts.encode_burst(printed["ssid"], data)
    assert printed == {
        "ssid": printed["ssid"],
        "transmission_length": burst.transmission_length,
        "scrambler_input": to_annex_hex(burst.scrambler_input),
        "scrambler_output": to_annex_hex(burst.scrambler_output),
        "phases": "".join(map(str, burst.phases)),
    }
    symbols = bursts.scrambled_bits_of_phases([int(phase) for phase in printed["phases"]])
    for scrambled in (symbols, from_annex_hex(printed["scrambler_output"])):
        assert bursts.decode_burst(scrambled) == bursts.DecodedBurst(printed["ssid"], data, 0, 0)


@pytest.mark.parametrize("table", TABLES)
def test_the_plain_coder_reproduces_it_too(table, catalogue):
    printed, data = worked(catalogue, table)
    coder = BurstCoder(catalogue)
    plain = coder.scrambler_input(printed["ssid"], bits_of_octets(data))
    scrambled = coder.scrambled(plain)
    assert (to_annex_hex(plain), to_annex_hex(scrambled)) == (printed["scrambler_input"], printed["scrambler_output"])
    assert coder.phases(coder.preamble + scrambled + coder.fill(scrambled, "0") + "0" * 9) == printed["phases"]


def test_the_samples_are_the_standards(catalogue):
    standard = json.loads(shared_file("standard/worked-examples.json").read_text())
    for table in TABLES:
        ours, theirs = catalogue.samples["worked-bursts"][table], standard[f"Table {table}"]
        assert ours == {name: theirs["d8psk_symbols" if name == "phases" else name] for name in ours}


def test_every_length_survives_a_round_trip():
    generator = random.Random(1)
    for length in range(1, 223):
        ssid, data = generator.choice("ABCDEFGH"), generator.randbytes(length)
        burst = bursts.encode_burst(ssid, data)
        assert len(burst.phases) == bursts.burst_symbols(length) + 3
        turned = [(phase + length) % 8 for phase in burst.phases]
        assert bursts.decode_burst(bursts.scrambled_bits_of_phases(turned)) == bursts.DecodedBurst(ssid, data, 0, 0)


def test_one_training_error_and_three_wrong_bytes_are_corrected():
    generator = random.Random(2)
    for trial in range(150):
        data, count = generator.randbytes(generator.randint(1, 222)), 1 + trial % 3
        positions = {trial % 25}
        for octet in generator.sample(range(len(data) + 6), count):
            positions |= {25 + 8 * octet + bit for bit in generator.sample(range(8), generator.randint(1, 8))}
        damaged = flipped(bursts.encode_burst("C", data).scrambler_output, positions)
        assert bursts.decode_burst(damaged) == bursts.DecodedBurst("C", data, 1, count)


def test_66_double_training_errors_are_flagged():
    word, flagged = bursts.training_word("E", 536), 0
    for pair in itertools.combinations(range(25), 2):
        try:
            correct_training(flipped(word, pair))
        except InputError:
            flagged += 1
    assert flagged == 66


def test_an_error_in_the_virtual_fill_is_no_correction():
    fec_of_longer_data = reed_solomon.application_fec(b"data\0\0\x07")
    with pytest.raises(InputError, match="more errors"):
        reed_solomon.correct_application_data(b"data", fec_of_longer_data)


def test_the_longest_burst_takes_the_time_of_table_b_59():
    assert bursts.burst_duration_s(222) == pytest.approx((190.5 + 285.7 + 1523.8 + 58761.9) * 1e-6, abs=1e-7)
    assert 0.0625 - 190.4e-6 - bursts.burst_duration_s(222, with_ramp_down=True) == pytest.approx(1259e-6, abs=4e-6)


@pytest.mark.parametrize(
    ("bits", "complaint"),
    [
        ("0101", "too few"),
        (scramble(bursts.training_word("A", 131)), "no burst can have"),
        (scramble(bursts.training_word("A", 48)), "no burst can have"),
        (scramble(bursts.training_word("A", 128) + "0" * 127), "only 127 follow"),
    ],
)
def test_what_is_no_burst_is_refused(bits, complaint):
    with pytest.raises(InputError, match=complaint):
        bursts.decode_burst(bits)


@pytest.mark.parametrize("text", ["1 A4 07", "1a407", " 1, 0xA4, 0x7", "1:A4:07", "1\tA407\n"])
def test_spellings_of_the_annex_notation(text):
    assert from_annex_hex(text) == "11010010000000111"


@pytest.mark.parametrize("text", ["AA0C", "01 02", "0x55 0x30", "0x0 0x1", "1", "", "2 AA"])
def test_plain_octets_are_not_taken_for_a_burst(text):
    assert not is_annex_hex(text)
