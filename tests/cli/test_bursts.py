import json
from pathlib import Path

import pytest

from tests.support import ROOT


@pytest.fixture
def printed(catalogue):
    return catalogue.samples["worked-bursts"]["D-8"]


@pytest.mark.parametrize("stage", ["scrambler_output", "phases"])
def test_a_printed_burst_decodes_and_encodes_again(stage, printed, gbas):
    assert gbas("decode", printed[stage]).out.startswith("Burst with SSID E and 62 bytes of application data\n")
    decoded = gbas("decode", "--json", *printed[stage].split()).out
    assert [message["message_type"] for message in json.loads(decoded)] == [1, 2]
    Path("messages.json").write_text(decoded)
    assert gbas("encode", "messages.json", "--burst", "e").out == printed["scrambler_output"] + "\n"
    stages = gbas("encode", "messages.json", "--burst", "E", "--stages").out
    assert all(f" {printed[name]}\n" in stages for name in ("scrambler_input", "scrambler_output", "phases"))


def test_corrections_are_reported_and_a_damaged_burst_hides_nothing(printed, gbas):
    burst = printed["scrambler_output"]
    Path("bursts.txt").write_text(f"{burst[:-30]}\n1{burst[1:-2]}00\n")
    finished = gbas("decode", "bursts.txt")
    assert (finished.status, finished.out.count(" from ")) == (1, 2)
    assert "training FEC corrected 1 bit; the application FEC corrected 1 of the bytes" in finished.out
    assert "bursts.txt:1: burst: the transmission length is 544 bits, but only 464 follow" in finished.err


def test_bad_use(gbas):
    Path("long.yaml").write_text("- {message_type: 3, gbas_id: DEMO, filler_bytes: 102}\n" * 2)
    assert "long.yaml: a burst holds 1 to 222 bytes, not 224" in gbas("encode", "long.yaml", "--burst", "A").err
    assert "--stages needs --burst" in gbas("encode", ROOT / "examples/messages.yaml", "--stages").err
