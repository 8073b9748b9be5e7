import json
from pathlib import Path

import pytest

from tests.support import ROOT

TYPE_5 = "AAA0D20C051CE80302040A03290215020C320EC80E010C2C09122FDB"
TYPE_5_AS_PRINTED = "55 05 4B 30 A0 38 17 C0 40 20 50 C0 94 40 A8 40 30 4C 70 13 70 80 30 34 90 48 F4 DB"


def test_show_prints_a_record(gbas):
    out = gbas("show", "3.6.5.5.1.3").out
    for expected in (
        "K multipliers for approach",
        "GAEC A",
        "4: 5.847",
        "protection_levels:k_multipliers",
        ":test_k_multipliers",
    ):
        assert expected in out


def test_show_lists_a_section_and_names_what_is_near_a_typo(gbas):
    assert len(gbas("show", "b-3.6.5.6").out.splitlines()) == 2
    finished = gbas("show", "B-3.6.5.6.9")
    assert (finished.status, "near it are B-3.6.5.6.1" in finished.err) == (2, True)


def test_every_record_can_be_shown(gbas, catalogue):
    assert all(gbas("show", record.id).out.startswith(f"{record.id}  ") for record in catalogue)


@pytest.mark.parametrize(
    "spelling", [[TYPE_5.lower()], [f"0x{TYPE_5}"], [TYPE_5_AS_PRINTED], TYPE_5_AS_PRINTED.split()]
)
def test_either_bit_order_decodes_and_encodes_again(spelling, gbas):
    decoded = gbas("decode", "--json", *spelling).out
    assert json.loads(decoded)[0]["impacted_sources"][1] == {
        "ranging_source_id": 3,
        "sense": "start",
        "duration_s": 200,
    }
    Path("message.json").write_text(decoded)
    assert gbas("encode", "message.json").out == f"{TYPE_5}\n"
    assert gbas("encode", "message.json", "--bit-order", "msb").out.strip() == TYPE_5_AS_PRINTED.replace(" ", "")


def test_every_worked_block_has_a_table(gbas, catalogue):
    blocks = [block["hex"] for blocks in catalogue.samples["worked-examples"].values() for block in blocks]
    out = gbas("decode", "".join(blocks)).out
    assert out.count(" from ") == len(blocks)
    assert "0.1, 0.15, -0.25, not used" in out


def test_a_damaged_block_is_located_and_hides_nothing(gbas):
    Path("blocks.txt").write_text(gbas("encode", ROOT / "examples/messages.yaml").out + f"{TYPE_5[:-1]}0{TYPE_5}\n")
    finished = gbas("decode", "blocks.txt")
    assert (finished.status, finished.out.count(" from ")) == (1, 3)
    assert "blocks.txt:3: block 1: the CRC is" in finished.err


@pytest.mark.parametrize(
    ("command", "content", "complaint"),
    [
        ("decode", "AA\nAG\n", "input:2: 'G' in 'AG' is not a hex digit"),
        ("decode", "\n", "input: holds no hex"),
        (
            "encode",
            "- {message_type: 3, gbas_id: AB, filler_bytes: 1}\n- {message_type: 3}",
            "input:2: message 2: lacks gbas_id",
        ),
        (
            "encode",
            '{"message_type": 3, "gbas_id": "ABC", "filler_bytes": 300}',
            "filler_bytes: 300 is outside 0 to 212",
        ),
        ("encode", "[1]", "should be an object"),
    ],
)
def test_bad_input(command, content, complaint, gbas):
    Path("input").write_text(content)
    finished = gbas(command, "input")
    assert (finished.status, finished.out) == (2, "")
    assert complaint in finished.err
