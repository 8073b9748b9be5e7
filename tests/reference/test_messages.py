import csv
import json
from dataclasses import replace

import pytest

from conformance.suite.builders.samples import changed
from conformance.suite.oracles import bits
from gbas_ref.errors import InputError
from gbas_ref.vdb import messages
from gbas_ref.vdb.bits import mirror_octets
from gbas_ref.vdb.blocks import decode_message, encode_message, in_transmission_order, split_blocks
from gbas_ref.vdb.crc import gps_ephemeris_crc, message_crc
from gbas_ref.vdb.json_form import message_from_json, message_to_json
from tests.support import shared_file


@pytest.fixture
def encode(catalogue):
    return lambda sample, changes=(): encode_message(
        message_from_json(changed(catalogue.samples[sample], dict(changes)))
    )


def with_crc(covered):
    covered = covered[:5] + bytes([len(covered) + 4]) + covered[6:]
    return covered + message_crc(covered)


def through_json(block):
    return encode_message(message_from_json(json.loads(json.dumps(message_to_json(decode_message(block))))))


def test_the_eleven_worked_blocks_reproduce(catalogue):
    examples = json.loads(shared_file("standard/worked-examples.json").read_text())
    printed = [block for example in examples.values() for block in example["message_blocks"]]
    ours = [block["message"] for blocks in catalogue.samples["worked-examples"].values() for block in blocks]
    assert len(printed) == 11
    assert [encode_message(message_from_json(message)).hex().upper() for message in ours] == printed
    assert [through_json(bytes.fromhex(block)).hex().upper() for block in printed] == printed


def test_the_nine_real_ephemerides_reproduce(catalogue):
    rows = list(csv.reader(shared_file("data/lnav/ephemeris-crc.tsv").read_text().splitlines(), delimiter="\t"))[1:]
    assert len(rows) == 9
    for _, _, subframes_hex, r in rows:
        subframes, field = bytes.fromhex(subframes_hex), int((r[8:] + r[:8])[::-1], 2)
        assert gps_ephemeris_crc(subframes) == bits.gps_ephemeris_crc(catalogue, subframes) == field


@pytest.mark.parametrize(
    ("sample", "changes"),
    [
        ("type-2-gast-d", {"additional_blocks.0": {"block_number": 77, "data_hex": "0102FF"}}),
        ("type-2-gast-d", {"additional_blocks.0.y_eig_m": 1.3, "spare_1": 1, "spare_2": 31}),
        ("type-4", {"data_sets.0": {"data_hex": "C0FFEE"}}),
        ("type-4", {"data_sets.1.mismatched_fas_crc_hex": "00000000"}),
        ("type-3", {"filler_bytes": 2, "unusual_filler_hex": "5500"}),
    ],
)
def test_unknown_and_unusual_content_survives_a_round_trip(sample, changes, encode):
    block = encode(sample, changes)
    assert block != encode(sample)
    assert through_json(block) == block


def test_an_unknown_type_survives_a_round_trip():
    message = messages.UnknownMessage(gbas_id="ABCD", message_type=7, data_hex="00FF10")
    assert decode_message(through_json(encode_message(message))) == message


@pytest.mark.parametrize(
    ("sample", "changes", "complaint"),
    [
        ("type-1", {"measurements.1.prc_m": 327.68}, r"measurements\[1\]: prc_m: 327.68 is outside -327.67 to 327.67"),
        ("type-1", {"measurements.0.sigma_pr_gnd_m": 5.1}, "outside 0 to 5.08"),
        ("type-1", {"measurements.0.b_values_m": [0, 0, -6.4, 0]}, "outside -6.35"),
        ("type-1", {"measurements.0.b_values_m": [0]}, "needs 4 values"),
        ("type-1", {"measurements.0.prc_m": None}, "not a number"),
        ("type-1", {"measurements.0.prc_m": float("nan")}, "outside"),
        ("type-1", {"measurements.0.iod": 1.5}, "not a whole number"),
        ("type-1", {"modified_z_count_s": 1200}, "outside 0 to 1199.9"),
        ("type-1", {"gbas_id": "bell"}, "capital letters"),
        ("type-1", {"prc": 1}, "has no field 'prc'"),
        ("type-101", {"has_b_values": False}, "needs 0 values"),
        ("type-101", {"has_b_values": "yes"}, "not one of"),
        ("type-2-block-1", {"additional_block_1.max_use_distance_km": 0}, "outside 2 to 510"),
        ("type-2-gast-d", {"additional_block_1": None}, "must be present"),
        ("type-3", {"filler_bytes": 213}, "outside 0 to 212"),
        ("type-4", {"data_sets.0.route_indicator": "I"}, "other than I and O"),
        ("type-4", {"data_sets.0.threshold_crossing_height_unit": "yd"}, "not one of"),
        ("type-4", {"data_sets.0.fasval_m": 25.5}, "outside 0 to 25.4"),
        ("type-4", {"data_sets.0": {"data_hex": "00" * 180}}, "232 bytes long"),
    ],
)
def test_what_does_not_fit_is_refused(sample, changes, complaint, encode):
    with pytest.raises(InputError, match=complaint):
        encode(sample, changes)


@pytest.mark.parametrize(
    ("sample", "field", "limit_s"),
    [("type-1", "source_availability_duration_s", 2540), ("type-5", "impacted_sources.0.duration_s", 1270)],
)
def test_a_longer_duration_takes_the_highest_code(sample, field, limit_s, encode):
    assert encode(sample, {field: limit_s + 10}) == encode(sample, {field: 7200.5}) == encode(sample, {field: limit_s})
    assert encode(sample, {field: limit_s - 10}) != encode(sample, {field: limit_s})


def test_decoding_reports_what_is_out_of_range(encode):
    covered = bytearray(encode("type-1")[:-4])
    covered[0], covered[6:8], covered[13], covered[15:17] = 0x12, b"\xff\x3f", 0, b"\x00\x80"
    message = decode_message(with_crc(bytes(covered)))
    first = message.measurements[0]
    assert (message.block_identifier, message.modified_z_count_s) == (0x12, 1638.3)
    assert (first.ranging_source_id, first.prc_m) == (0, -327.68)


def test_a_wrong_fas_crc_is_reported_with_the_data(encode):
    covered = bytearray(encode("type-4")[:-4])
    covered[41] ^= 1
    damaged, intact = decode_message(with_crc(bytes(covered))).data_sets
    assert damaged.mismatched_fas_crc_hex == covered[41:45].hex().upper()
    assert intact.mismatched_fas_crc_hex is None
    assert replace(damaged, mismatched_fas_crc_hex=None) == decode_message(encode("type-4")).data_sets[0]


@pytest.mark.parametrize(
    ("damage", "complaint"),
    [
        (lambda block: block[:-1] + bytes([block[-1] ^ 1]), "the CRC is"),
        (lambda block: block[:-1], "gives a length of 39 bytes, but there are 38"),
        (lambda block: block[:9], "too few"),
        (lambda block: with_crc(block[:-6]), r"Type 1: measurements\[1\]: the data ends"),
        (lambda block: with_crc(block[:-4] + b"\0\0"), "2 bytes are left over"),
    ],
)
def test_a_damaged_block_is_refused(damage, complaint, encode):
    with pytest.raises(InputError, match=complaint):
        decode_message(damage(encode("type-1")))


def test_blocks_are_split_and_their_bit_order_found(encode):
    blocks = [encode("type-1", {"block_identifier": 0xFF}), encode("type-2")]
    assert list(split_blocks(b"".join(blocks) + b"\1\2")) == [*blocks, b"\1\2"]
    assert in_transmission_order(mirror_octets(blocks[0])) == in_transmission_order(blocks[0]) == blocks[0]
