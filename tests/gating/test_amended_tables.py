"""An amendment adds a field, a block or a message type with no Python."""

import json
import random
from dataclasses import asdict
from pathlib import Path

import pytest

from conformance.catalogue.loading import load_catalogue
from conformance.gating.gate import compare_editions
from conformance.messages.decoder import Misfit, decoder_of
from conformance.messages.values import Fields
from conformance.running.options import parse_run_options
from examples import make_recording as example
from gbas_ref.errors import InputError
from gbas_ref.recordings.plain import csv_text
from gbas_ref.vdb.blocks import decode_message
from tests.recordings.broadcast import encoded, fast_d, patched, sealed
from tests.support import ROOT, python_command

NEW_FIELD = ROOT / "examples/new-field-amendment.yaml"
TYPE_12, BLOCK_5 = "B-3.6.4.12", "B-3.6.4.3.2.4"
ADDED = """
change:
  - {id: B-3.6.4.1, parameters.message_types.12: Winds}
  - {id: B-3.6.4.3.2, parameters.block_numbers.5: Temperature}
add:
  - id: B-3.6.4.12
    title: Type 12
    statement: Type 12 gives winds.
    level: shall
    applies_to: [FAST D, GAEC D]
    verification: [test, recording]
    parameters:
      special_codes: {speed_m_s: 0xFF}
      tables:
        type-12:
          - {count: winds, bits: 6, low: 1, high: 9}
          - {field: sensor, bits: 2, codes: [cup, sonic, lidar]}
          - {repeat: winds, table: wind}
        wind:
          - {field: speed_m_s, bits: 8, low: 0, high: 50, step: 0.5}
          - {field: shear_m_s, bits: 8, low: -12, high: 12, step: 0.1}
  - id: B-3.6.4.3.2.4
    title: Additional data block 5
    statement: Block 5 gives the temperature.
    level: shall
    applies_to: [FAST D, GAEC D]
    verification: [test, recording]
    parameters: {tables: {block-5: [{field: temperature_c, bits: 8, low: -60, high: 60, step: 0.5}]}}
"""
# It is written from the tables above, with none of the suite's code.
ADAPTER = """
import sys
from conformance.adapter import Rejected, serve
from gbas_ref.vdb import blocks, json_form

SENSORS, SIGN = ["cup", "sonic", "lidar"], -1 if "wrong" in sys.argv else 1

def octet(value, step, low, high):
    if not low <= value <= high:
        raise Rejected("out of range")
    return round(value / step) % 256

def signed(code, step):
    return SIGN * (code - 256 * (code > 127)) * step

def encode_message(message):
    for block in message.get("additional_blocks", ()):
        if block["block_number"] == 5:
            block["data_hex"] = f"{octet(SIGN * block.pop('temperature_c'), 0.5, -60, 60):02X}"
    if message["message_type"] == 12:
        winds = message.pop("winds")
        body = [octet(len(winds), 1, 1, 9) | SENSORS.index(message.pop("sensor")) << 6]
        for wind in winds:
            speed = wind["speed_m_s"]
            body += [255 if speed is None else octet(speed, 0.5, 0, 50), octet(SIGN * wind["shear_m_s"], 0.1, -12, 12)]
        message["data_hex"] = bytes(body).hex()
    return {"block_hex": blocks.encode_message(json_form.message_from_json(message)).hex()}

def decode_message(block_hex):
    message = json_form.message_to_json(blocks.decode_message(bytes.fromhex(block_hex)))
    for block in message.get("additional_blocks", ()):
        if block["block_number"] == 5:
            block["temperature_c"] = signed(int(block.pop("data_hex"), 16), 0.5)
    if message["message_type"] == 12:
        first, *rest = bytes.fromhex(message.pop("data_hex"))
        pairs = zip(rest[::2], rest[1::2])
        winds = [{"speed_m_s": None if a == 255 else a / 2, "shear_m_s": signed(b, 0.1)} for a, b in pairs]
        message |= {"sensor": SENSORS[first >> 6], "winds": winds}
    return {"message": message}

serve([encode_message, decode_message], name="Winds", version="1", classes=["FAST D", "GAEC D"])
"""


def verdicts(gbas, edition, *arguments):
    Path("edition.yaml").write_text(edition)
    finished = gbas("run", "--edition=edition.yaml", "--out=out", *arguments)
    assert finished.status in (0, 1), finished.err
    classes = json.loads(Path("out/results.json").read_text())["classes"]
    return {(name, key): each["verdict"] for name in classes for key, each in classes[name]["clauses"].items()}


def of_recording(gbas, edition, broadcast, *clauses):
    Path("station.csv").write_text(csv_text(broadcast.bursts()))
    selected = [f"--clause={each}" for each in clauses]
    found = verdicts(gbas, edition, "--class=FAST D", "--recording=station.csv", *selected)
    return [found["FAST D", each] for each in clauses]


@pytest.mark.parametrize(("argument", "verdict"), [("right", "pass"), ("wrong", "fail")])
def test_an_added_type_and_block_get_vectors_and_take_the_blame(gbas, argument, verdict):
    Path("adapter.py").write_text(ADAPTER)
    adapter = f"--adapter={python_command(Path('adapter.py').resolve())} {argument}"
    found = verdicts(gbas, ADDED, adapter, f"--clause={TYPE_12}", f"--clause={BLOCK_5}")
    judged = {key: each for key, each in found.items() if key[1] in (TYPE_12, BLOCK_5) or each == "fail"}
    assert judged == {(name, key): verdict for name in ("FAST D", "GAEC D") for key in (TYPE_12, BLOCK_5)}


def test_code_that_steps_over_an_added_type_or_block_does_not_pass_it(gbas):
    found = verdicts(gbas, ADDED, "--class=GAEC D", f"--clause={TYPE_12}", f"--clause={BLOCK_5}")
    assert [found["GAEC D", each] for each in (TYPE_12, BLOCK_5)] == ["partial", "partial"]


def type_12(body):
    return sealed(encoded(example.TYPE_2)[:4] + b"\x0c\x00" + bytes.fromhex(body))


def with_block_5(content):
    block = sealed(encoded(example.TYPE_2)[:-4] + bytes.fromhex(content))
    return fast_d(24).each(2, lambda *_: block)


@pytest.mark.parametrize(
    ("body", "verdict"),
    [
        ("416488", "pass"),
        ("41FF00", "pass"),
        ("416500", "fail"),
        ("C10000", "fail"),
        ("420000", "fail"),
        ("00", "fail"),
    ],
)
def test_an_added_type_is_decoded_in_a_recording(gbas, body, verdict):
    broadcast = fast_d(24).add(type_12(body), range(0, 24, 4))
    assert of_recording(gbas, ADDED, broadcast, TYPE_12) == [verdict]


@pytest.mark.parametrize(("content", "verdict"), [("030588", "pass"), ("030579", "fail"), ("04050000", "fail")])
def test_an_added_block_is_decoded_in_a_recording(gbas, content, verdict):
    assert of_recording(gbas, ADDED, with_block_5(content), BLOCK_5) == [verdict]


def test_a_recording_without_the_added_type_or_block_shows_nothing_of_them(gbas):
    assert of_recording(gbas, ADDED, fast_d(24), TYPE_12, BLOCK_5) == ["not-tested", "not-tested"]


@pytest.mark.parametrize(("code", "verdict"), [(30, "pass"), (31, "fail")])
def test_a_field_in_spare_bits_is_held_to_its_range(gbas, code, verdict):
    broadcast = fast_d(24).set(2, spare_2=code)
    assert of_recording(gbas, NEW_FIELD.read_text(), broadcast, "B-3.6.4.3") == [verdict]


LONGER_MEASUREMENTS = """
change:
  - id: B-3.6.6
    parameters.tables.type-11-measurement:
      - {field: ranging_source_id, bits: 8, low: 1, high: 255, defined: [1]}
      - {field: elevation_deg, bits: 8, low: 5, high: 90, step: 1}
      - {field: prc_m, bits: 16, low: -327.67, high: 327.67, step: 0.01, measured: true}
      - {field: rrc_m_s, bits: 16, low: -32.767, high: 32.767, step: 0.001, measured: true}
      - {field: sigma_pr_gnd_d_m, bits: 8, low: 0, high: 5.08, step: 0.02, measured: true}
      - {field: sigma_pr_gnd_30_m, bits: 8, low: 0, high: 5.08, step: 0.02, measured: true}
"""


@pytest.mark.parametrize(
    ("elevation", "expected"),
    [(b"\x2d", ["pass", "partial"]), (b"\x5b", ["pass", "fail"]), (b"", ["fail", "not-tested"])],
)
def test_a_field_in_a_measurement_block_moves_the_others(gbas, elevation, expected):
    def lengthened(message, _):
        old = encoded(message)[:-4]
        blocks = (old[at : at + 1] + elevation + old[at + 1 : at + 7] for at in range(10, len(old), 7))
        return sealed(old[:10] + b"".join(blocks))

    broadcast = fast_d(24).each(11, lengthened)
    assert of_recording(gbas, LONGER_MEASUREMENTS, broadcast, "B-3.6.4.11.1", "B-3.6.4.11.4") == expected


def test_the_manuals_amendment_stops_old_code_and_passes_new():
    def gated(*subject):
        options = parse_run_options(["--class=FAST D", "--clause=B-3.6.6", "--clause=B-3.6.4.3", *subject])
        comparison = compare_editions(options, "baseline-2010", str(NEW_FIELD))
        return {each.record.id: list(each.blockers) for each in comparison.effects if each.blockers}

    assert gated() == {"B-3.6.6": ["it newly fails for FAST D"]}
    assert gated(f"--adapter={python_command(ROOT / 'examples/new_field_adapter.py')}") == {}


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("{field: x, bits: 4, low: 0, high: 15}", "the table block-3 has 28 bits"),
        ("{field: x, bits: 8, low: 0, high: 256}", "cannot hold 0 to 256"),
        ("{field: x, bits: 8, low: -129, high: 5}", "cannot hold -129 to 5"),
        ("{field: x, bits: 8, low: 0, high: 9, default: 10}", "has the default 10"),
        ("{field: x, bits: 8, low: 0, high: 9, stpe: 2}", "looks like 'step'"),
        ("{field: k_md_e_d_gps, bits: 8}", "a second field named k_md_e_d_gps"),
        ("{count: x, bits: 8, low: 0, high: 9}", "which no later row repeats"),
        ("{repeat: x, table: none}", "which no record holds"),
        ("{repeat: x, table: block-3}", "a table that holds this one"),
        ("{field: x}", "bits"),
        ("{field: x, bits: 8.0}", "bits as a whole number"),
        ("{field: x, bits: 8, low: 0, high: 1e300, step: 1e-300}", "cannot hold 0 to 1e"),
    ],
)
def test_a_row_that_cannot_be_coded_is_refused(tmp_path, row, cause):
    row = row.replace("{", "{spare: null, ")
    (path := tmp_path / "draft.yaml").write_text(
        f"change:\n- {{id: B-3.6.4.3.2.2, parameters.tables.block-3.3: {row}}}"
    )
    with pytest.raises(InputError, match=rf"draft.yaml:2.*{cause}"):
        load_catalogue(str(path))


def plain(value):
    if isinstance(value, tuple | list):
        return [plain(each) for each in value]
    fields = vars(value) if isinstance(value, Fields) else value
    apart = ("spare", "fas_crc", "has_valid_crc", "mismatched")
    return (
        {key: plain(each) for key, each in fields.items() if not key.startswith(apart)}
        if isinstance(fields, dict)
        else value
    )


def test_the_suites_decoder_agrees_with_the_references_on_random_blocks():
    decoder, chance, outcomes = decoder_of(load_catalogue("eig-limit")), random.Random(5), set()
    for message in [
        each for frame in range(4) for sent in example.frame_messages(frame).values() for each in sent
    ] * 40:
        block = patched(message, chance.randrange(6, len(encoded(message)) - 8), chance.randbytes(4))
        ours = decoder.message_or_misfit(block)
        outcomes.add(type(ours).__name__)
        if isinstance(ours, Misfit):
            with pytest.raises(InputError):
                decode_message(block)
        else:
            assert plain(ours) == plain(asdict(decode_message(block)))
    assert outcomes == {"Message", "Type2", "Type4", "Misfit"}


def test_listing_an_added_type_or_block_does_not_stop_the_gate(tmp_path):
    (draft := tmp_path / "draft.yaml").write_text(ADDED)
    options = parse_run_options([f"--recording={ROOT / 'examples/recording.csv'}", "--clause=B-3.6.4.1"])
    assert compare_editions(options, "baseline-2010", str(draft)).passes
